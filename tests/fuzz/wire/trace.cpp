// What a trace is made of: the frames of its file, and the logs that daemons hand over for it.
#include "chromesh/protocol/trace.hpp"

#include <cstring>

#include "chromesh/protocol/control.hpp"
#include "chromesh/protocol/message_log.hpp"
#include "round_trip.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace chromesh;
  testing::round_trip({data, size}, wire::decode_trace_frame, wire::encode_trace_frame);
  testing::round_trip({data, size}, wire::decode_traced_start, wire::encode_traced_start);
  testing::round_trip({data, size}, wire::decode_traced_output, wire::encode_traced_output);

  testing::round_trip({data, size}, wire::decode_log_entry, wire::encode_log_entry);
  std::vector<std::uint64_t> words(size / sizeof(std::uint64_t));
  if (!words.empty()) std::memcpy(words.data(), data, words.size() * sizeof(std::uint64_t));
  std::vector<LoggedMessage> messages;
  try {
    messages = MessageLog(words).sorted();
  } catch (const wire::ProtocolError&) {
    return 0;
  }
  MessageLog again;
  for (const LoggedMessage& message : messages) again.add(message.key, message.bits);
  if (again.words().size() != words.size() || again.sorted() != messages) std::abort();
  return 0;
}
