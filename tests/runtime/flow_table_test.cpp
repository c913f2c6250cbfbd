#include "chromesh/coordinator/engines/sockets/flow_table.hpp"

#include <fstream>

#include "chromesh/support/scratch_folder.hpp"
#include "support/catch.hpp"

TEST_CASE("a crowded table of tracked connections is named as a cause of a stall") {
  using chromesh::coordinator::flow_table_advice;
  const chromesh::ScratchFolder folder;
  CHECK(flow_table_advice(folder.path()).empty());
  std::ofstream(folder.path() + "/nf_conntrack_max") << "262144\n";
  std::ofstream(folder.path() + "/nf_conntrack_count") << "900\n";
  CHECK(flow_table_advice(folder.path()).empty());
  std::ofstream(folder.path() + "/nf_conntrack_count") << "223422\n";
  CHECK_THAT(flow_table_advice(folder.path()), Mentions("tracks 223422 of at most 262144"));
}
