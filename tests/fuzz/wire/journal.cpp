// Journals: the bytes as a whole file, and as one record, which a checksum would keep out.
#include <cstdlib>

#include "chromesh/protocol/memory_storage.hpp"

namespace {

using namespace chromesh::wire;

std::size_t count_then_append(Bytes& file) {
  Journal journal(std::make_unique<MemoryStorage>(file));
  std::size_t records = 0;
  while (journal.next()) ++records;
  journal.append(FinishedRecord{});
  return records;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Bytes file(data, data + size);
  try {
    if (decode_record(file).index() != decode_record(encode_record(decode_record(file))).index()) {
      std::abort();
    }
    return 0;
  } catch (const ProtocolError&) {
    std::size_t records = 0;
    try {
      records = count_then_append(file);
    } catch (const JournalError&) {
      return 0;
    }
    if (count_then_append(file) != records + 1) std::abort();
    // The journal is whole now, so a cut must be a tear: damage would throw.
    file.resize(size % file.size());
    count_then_append(file);
  }
  return 0;
}
