// Fault plans: any text is refused as bad input, or names only vertices that the graph has.
#include <cstdlib>

#include "chromesh/coordinator/tools/fault_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh;
  static const topology::Graph graph{{"core-east", "core-north", "law", "music"}, {{0, 1}, {1, 2}}};
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    for (const auto& event :
         coordinator::read_faults(topology::YamlFile({"faults.yaml", text}), graph).events) {
      if (event.vertices.empty() || event.vertices.back() >= graph.vertices()) std::abort();
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
