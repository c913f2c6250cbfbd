find_package(OpenSSL 3 REQUIRED)
chromesh_tests(chromesh_protocol OpenSSL::SSL)
