#include "chromesh/topology/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "chromesh/topology/graph.hpp"
#include "support/catch.hpp"

using namespace chromesh;
using namespace chromesh::topology;
namespace fs = std::filesystem;

namespace {

struct Folder {
  Folder() { REQUIRE(::mkdtemp(path.data()) != nullptr); }
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  std::ptrdiff_t entries() const { return std::distance(fs::directory_iterator(path), {}); }

  std::string path = fs::temp_directory_path() / "chromesh-test-XXXXXX";
};

void put(const std::string& path, const std::string& text) {
  AtomicFile file(path);
  file.stream() << text;
  file.commit();
}

std::string first_line(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

}  // namespace

TEST_CASE_METHOD(Folder, "an output appears at its commit, or never") {
  const std::string out = path + "/out";
  const std::string large(200'000, 'x');
  AtomicFile(out).stream() << large;
  CHECK(entries() == 0);

  put(out, "old");
  fs::permissions(out, fs::perms{0640});
  AtomicFile file(out);
  file.stream() << large << std::flush;
  CHECK(first_line(out) == "old");
  file.commit();
  CHECK(first_line(out) == large);
  CHECK(fs::status(out).permissions() == fs::perms{0640});
  CHECK(entries() == 1);
}

TEST_CASE_METHOD(Folder, "a path that cannot be written is refused at once") {
  fs::create_symlink("loop", path + "/loop");
  for (const std::string& bad : {path, path + "/no/such", path + "/loop", std::string()}) {
    INFO(bad);
    CHECK_THROWS_AS(AtomicFile(bad), InputError);
  }
}

TEST_CASE_METHOD(Folder, "a link is followed, even to a file that is yet to be") {
  fs::create_symlink("real", path + "/link");
  CHECK(same_file(path + "/link", path + "/./real"));
  CHECK_FALSE(same_file(path + "/link", path + "/other"));
  put(path + "/link", "text");
  CHECK(fs::is_symlink(path + "/link"));
  CHECK(first_line(path + "/real") == "text");
}

TEST_CASE_METHOD(Folder, "a FIFO and an open descriptor are written in place") {
  const std::string fifo = path + "/fifo";
  REQUIRE(::mkfifo(fifo.c_str(), 0600) == 0);
  AtomicFile piped(fifo);
  const int reader = ::open(fifo.c_str(), O_RDONLY | O_NONBLOCK);
  piped.stream() << "text";
  piped.commit();
  std::string received(4, ' ');
  CHECK(::read(reader, received.data(), received.size()) == 4);
  CHECK(received == "text");
  ::close(reader);

  const std::string log = path + "/log";
  put(log, "old ");
  const int appender = ::open(log.c_str(), O_WRONLY | O_APPEND);
  put("/dev/fd/" + std::to_string(appender), "new");
  ::close(appender);
  CHECK(first_line(log) == "old new");
}
