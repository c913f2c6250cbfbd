# pip installs no system packages, and shows its user a long log. So all that is missing is named
# at once, with the command that installs it.
set(missing "")

# require(<Debian package> <find command> <argument>...)
macro(require package finder)
  unset(found)
  cmake_language(CALL ${finder} found ${ARGN} NO_CACHE)
  if(NOT found)
    list(APPEND missing ${package})
  endif()
endmacro()

require(pkg-config find_program NAMES pkg-config pkgconf)
require(capnproto find_program capnp)
require(libasio-dev find_path asio.hpp)
require(libboost-dev find_path boost/version.hpp)
require(libcapnp-dev find_path capnp/message.h)
require(libcli11-dev find_path CLI/CLI.hpp)
require(libexpat1-dev find_path expat.h)
require(libfmt-dev find_path fmt/format.h)
require(libmetis-dev find_path metis.h)
require(libseccomp-dev find_path seccomp.h PATH_SUFFIXES libseccomp)
require(libsodium-dev find_path sodium.h)
require(libssl-dev find_path openssl/ssl.h)
require(libutf8proc-dev find_path utf8proc.h)
require(libxxhash-dev find_path xxhash.h)
require(libyaml-cpp-dev find_path yaml-cpp/yaml.h)
require(nlohmann-json3-dev find_path nlohmann/json.hpp)
require(zlib1g-dev find_path zlib.h)

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "Building chromesh needs system packages that are missing. On Debian or Ubuntu:\n"
                      "  sudo apt install ${missing}\n"
                      "Elsewhere, install your system's versions of them.")
endif()
