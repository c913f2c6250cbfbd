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

void fields(auto& io, TraceSetting& setting) {
  FIELD(Name, setting.name);
  FIELD(Value, setting.value);
}

void fields(auto& io, TraceHeader& header) {
  FIELD(Release, header.release);
  FIELD(Algorithm, header.algorithm);
  FIELD(MaxDegree, header.max_degree);
  FIELD(CapBits, header.cap_bits);
  FIELD(Vertices, header.vertices);
  FIELD(IdLimit, header.id_limit);
  FIELD(MayLoseMessages, header.may_lose_messages);
  FIELD(Options, header.options);
  FIELD(Settings, header.settings);
}

void fields(auto& io, TracedStart& start) {
  FIELD(Id, start.id);
  FIELD(Degree, start.degree);
  FIELD(Colors, start.colors);
  FIELD(PortsToCome, start.ports_to_come);
  FIELD(Absent, start.absent);
  FIELD(Input, start.input);
  FIELD(PortInputs, start.port_inputs);
}

void fields(auto& io, TracedOutput& output) {
  FIELD(Values, output.values);
  FIELD(Own, output.own);
}

void fields(auto& io, TracedVertex& vertex) {
  FIELD(Name, vertex.name);
  FIELD(Position, vertex.position);
  FIELD(Neighbors, vertex.neighbors);
  FIELD(Start, vertex.start);
}

void fields(auto& io, TracedLink& link) {
  FIELD(Source, link.source);
  FIELD(Target, link.target);
}

void fields(auto& io, TraceChange& change) {
  FIELD(Round, change.round);
  FIELD(Kind, change.kind);
  FIELD(Vertex, change.vertex);
  FIELD(Links, change.links);
  FIELD(Lost, change.lost);
  FIELD(Vertices, change.vertices);
  FIELD(MaxDegree, change.max_degree);
}

void validate(const TraceChange& change) {
  check(change.is_of_vertex() ||
            change.links.size() == (change.kind == TraceChange::Kind::restart ? 0U : 1U),
        "a change with the wrong number of links");
}

auto& content(TraceNames& frame) { return frame.names; }
auto& content(TraceVertices& frame) { return frame.vertices; }
auto& content(TraceOutputs& frame) { return frame.outputs; }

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
  FIELD(Violated, end.violated);
  FIELD(Silent, end.silent);
  FIELD(LastSlot, end.last.slot);
  FIELD(LastTick, end.last.tick);
  FIELD(SoundSlot, end.sound.slot);
  FIELD(SoundTick, end.sound.tick);
  FIELD(LateMessages, end.late_messages);
}

void fields(auto& io, TraceFrame& frame) {
  ALTERNATIVE(Header, frame, TraceHeader);
  ALTERNATIVE(Names, frame, TraceNames);
  ALTERNATIVE(Vocabulary, frame, Vocabulary);
  ALTERNATIVE(Round, frame, TraceRound);
  ALTERNATIVE(End, frame, TraceEnd);
  ALTERNATIVE(Vertices, frame, TraceVertices);
  ALTERNATIVE(Change, frame, TraceChange);
  ALTERNATIVE(Outputs, frame, TraceOutputs);
}

Bytes encode_trace_frame(const TraceFrame& frame) {
  return encode_message<schema::TraceFrame>(frame);
}

TraceFrame decode_trace_frame(ByteView bytes) {
  return decode_message<schema::TraceFrame, TraceFrame>(bytes);
}

Bytes encode_traced_start(const TracedStart& start) {
  return encode_message<schema::TraceFrame::Start>(start);
}

TracedStart decode_traced_start(ByteView bytes) {
  return decode_message<schema::TraceFrame::Start, TracedStart>(bytes);
}

Bytes encode_traced_output(const TracedOutput& output) {
  return encode_message<schema::TraceFrame::Output>(output);
}

TracedOutput decode_traced_output(ByteView bytes) {
  return decode_message<schema::TraceFrame::Output, TracedOutput>(bytes);
}

}  // namespace chromesh::wire
