set(CHROMESH_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(CHROMESH_SANITIZE)
  # -O1 and line tables alone keep the build short and the reports readable. GCC's warnings about
  # the standard library go astray in instrumented code, and the plain build has them all.
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -O1 -g1")
  add_compile_options(-fsanitize=${CHROMESH_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -w)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${CHROMESH_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CHROMESH_SANITIZE MATCHES undefined)
    # As a shared library beside ASan's, GCC's UBSan ignores log_path.
    add_link_options(-static-libasan -static-libubsan)
  endif()
endif()
