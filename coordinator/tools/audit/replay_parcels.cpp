#include "chromesh/coordinator/tools/audit/replay_parcels.hpp"

#include <cstring>

namespace chromesh::coordinator {
namespace {

struct Packer {
  Parcel words;

  void numbers(const auto&... values) {
    (words.push_back(static_cast<std::uint64_t>(values)), ...);
  }
  void length(const auto& items) { numbers(items.size()); }
  void encoded(const auto& value, auto encode, auto /*decode*/) {
    const wire::Bytes bytes = encode(value);  // in whole words
    numbers(bytes.size() / 8);
    for (std::size_t offset = 0; offset < bytes.size(); offset += 8)
      numbers(wire::number_at<std::uint64_t>(bytes, offset));
  }
  void log(const MessageLog& log) {
    length(log.words());
    words.insert(words.end(), log.words().begin(), log.words().end());
  }
};

struct Unpacker {
  std::span<const std::uint64_t> words;

  std::span<const std::uint64_t> take(std::uint64_t count) {
    if (count > words.size()) throw wire::ProtocolError("a replay's parcel is cut short");
    return std::exchange(words, words.subspan(count)).first(count);
  }
  template <class... Values>
  void numbers(Values&... values) {
    ((values = static_cast<Values>(take(1)[0])), ...);
  }
  void length(auto& items) { items.resize(take(1)[0]); }
  void encoded(auto& value, auto /*encode*/, auto decode) {
    value = decode(wire::bytes_of(take(take(1)[0])));
  }
  void log(MessageLog& log) {
    const std::span<const std::uint64_t> own = take(take(1)[0]);
    log = MessageLog(Parcel(own.begin(), own.end()));
  }
};

void task_fields(auto& io, auto& task) {
  auto& told = task.parameters;
  io.numbers(told.vertices, told.max_degree, told.cap_bits, told.may_lose_messages, told.id_limit);
  io.encoded(task.start, wire::encode_traced_start, wire::decode_traced_start);
  io.length(task.notices);
  for (auto& notice : task.notices)
    io.numbers(notice.round, notice.kind, notice.link, notice.vertices, notice.max_degree);
  io.log(task.received);
  io.numbers(task.last.slot, task.last.tick, task.wants_output);
}

void replay_fields(auto& io, auto& replay) {
  io.log(replay.sent);
  io.encoded(replay.output, wire::encode_traced_output, wire::decode_traced_output);
  io.numbers(replay.sandboxed);
}

}  // namespace

Parcel pack_task(const ReplayTask& task) {
  Packer packer;
  task_fields(packer, task);
  return std::move(packer.words);
}

ReplayTask unpack_task(const Parcel& parcel) {
  Unpacker unpacker{parcel};
  ReplayTask task;
  task_fields(unpacker, task);
  return task;
}

Parcel pack_replay(const Replay& replay) {
  Packer packer;
  replay_fields(packer, replay);
  return std::move(packer.words);
}

Replay unpack_replay(wire::ByteView bytes) {
  Parcel parcel(bytes.size() / 8 + 1);
  std::memcpy(parcel.data(), bytes.data(), bytes.size());
  Unpacker unpacker{parcel};
  Replay replay;
  replay_fields(unpacker, replay);
  return replay;
}

}  // namespace chromesh::coordinator
