#include "chromesh/protocol/trace.hpp"

#include "chromesh/protocol/codec.hpp"
#include "trace.capnp.h"

namespace chromesh {

void validate(const Vocabulary& vocabulary) {
  unsigned widest = vocabulary.tag_width;
  for (const Vocabulary::Record& record : vocabulary.records) {
    for (const Vocabulary::Field& field : record.fields) {
      wire::check(!field.widths.empty(), "a field without a width");
      widest = std::max({widest, field.length_width, std::ranges::max(field.widths)});
    }
  }
  wire::check(widest <= 64, "a field of more than 64 bits");
}

}  // namespace chromesh

namespace chromesh::wire {

void fields(auto& io, TraceHeader& header) {
  FIELD(Release, header.release);
  FIELD(Algorithm, header.algorithm);
  FIELD(MaxDegree, header.max_degree);
  FIELD(CapBits, header.cap_bits);
}

auto& content(TraceNames& frame) { return frame.names; }

void fields(auto& io, Vocabulary::Field& field) {
  FIELD(Name, field.name);
  FIELD(Widths, field.widths);
  FIELD(IsList, field.is_list);
  FIELD(LengthWidth, field.length_width);
}

void fields(auto& io, Vocabulary::Record& record) {
  FIELD(Tag, record.tag);
  FIELD(Name, record.name);
  FIELD(Fields, record.fields);
}

void fields(auto& io, Vocabulary& vocabulary) {
  FIELD(TagWidth, vocabulary.tag_width);
  FIELD(Records, vocabulary.records);
}

void fields(auto& io, TracedMessage& message) {
  FIELD(Sender, message.sender);
  FIELD(Port, message.port);
  FIELD(Receiver, message.receiver);
  io.payload(message.payload);
}

void fields(auto& io, TraceRound& round) {
  FIELD(Slot, round.round.slot);
  FIELD(Tick, round.round.tick);
  FIELD(Number, round.number);
  FIELD(Stage, round.stage);
  FIELD(Messages, round.messages);
}

void fields(auto& io, TraceEnd& end) {
  FIELD(Transcript, end.transcript);
  FIELD(Stopped, end.stopped);
}

void fields(auto& io, TraceFrame& frame) {
  ALTERNATIVE(Header, frame, TraceHeader);
  ALTERNATIVE(Names, frame, TraceNames);
  ALTERNATIVE(Vocabulary, frame, Vocabulary);
  ALTERNATIVE(Round, frame, TraceRound);
  ALTERNATIVE(End, frame, TraceEnd);
}

Bytes encode_trace_frame(const TraceFrame& frame) {
  return encode_message<schema::TraceFrame>(frame);
}

TraceFrame decode_trace_frame(ByteView bytes) {
  return decode_message<schema::TraceFrame, TraceFrame>(bytes);
}

}  // namespace chromesh::wire
