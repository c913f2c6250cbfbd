#include "chromesh/protocol/trace.hpp"

#include "chromesh/protocol/capnp_support.hpp"
#include "trace.capnp.h"

namespace chromesh::wire {
namespace {

using Frame = schema::TraceFrame;

void write_frame(Frame::Builder root, const TraceHeader& header) {
  auto out = root.initHeader();
  out.setRelease(as_text(header.release));
  out.setAlgorithm(as_text(header.algorithm));
  out.setMaxDegree(header.max_degree);
  out.setCapBits(header.cap_bits);
}

void write_frame(Frame::Builder root, const TraceNames& names) {
  auto out = root.initNames(length(names.names));
  for (unsigned i = 0; i < out.size(); ++i) out.set(i, as_text(names.names[i]));
}

void write_field(Frame::Field::Builder out, const Vocabulary::Field& field) {
  out.setName(as_text(field.name));
  out.setIsList(field.is_list);
  out.setLengthWidth(static_cast<std::uint8_t>(field.length_width));
  auto widths = out.initWidths(length(field.widths));
  for (unsigned i = 0; i < widths.size(); ++i) {
    widths.set(i, static_cast<std::uint8_t>(field.widths[i]));
  }
}

void write_frame(Frame::Builder root, const Vocabulary& vocabulary) {
  auto out = root.initVocabulary();
  out.setTagWidth(static_cast<std::uint8_t>(vocabulary.tag_width));
  write_list(out.initRecords(length(vocabulary.records)), vocabulary.records,
             [](Frame::Record::Builder entry, const Vocabulary::Record& record) {
               entry.setTag(record.tag);
               entry.setName(as_text(record.name));
               write_list(entry.initFields(length(record.fields)), record.fields, write_field);
             });
}

void write_frame(Frame::Builder root, const TraceRound& round) {
  auto out = root.initRound();
  out.setSlot(round.round.slot);
  out.setTick(round.round.tick);
  out.setNumber(as_text(round.number));
  out.setStage(as_text(round.stage));
  write_list(out.initMessages(length(round.messages)), round.messages,
             [](Frame::Message::Builder entry, const TracedMessage& message) {
               entry.setSender(raw(message.sender));
               entry.setPort(raw(message.port));
               entry.setReceiver(raw(message.receiver));
               entry.setBits(length(message.payload));
               entry.setPayload(as_data(message.payload));
             });
}

void write_frame(Frame::Builder root, const TraceEnd& end) {
  auto out = root.initEnd();
  out.setTranscript(as_text(end.transcript));
  out.setStopped(as_text(end.stopped));
}

unsigned read_width(std::uint8_t width) {
  check(width <= 64, "a field of more than 64 bits");
  return width;
}

Vocabulary read_vocabulary(Frame::Vocabulary::Reader in) {
  const auto read_field = [](Frame::Field::Reader field) {
    check(field.getWidths().size() > 0, "a field without a width");
    return Vocabulary::Field{as_string(field.getName()), read_list(field.getWidths(), read_width),
                             field.getIsList(), read_width(field.getLengthWidth())};
  };
  return {read_width(in.getTagWidth()),
          read_list(in.getRecords(), [&](Frame::Record::Reader record) {
            return Vocabulary::Record{record.getTag(), as_string(record.getName()),
                                      read_list(record.getFields(), read_field)};
          })};
}

TraceRound read_round(Frame::Round::Reader in) {
  return {{in.getSlot(), in.getTick()},
          as_string(in.getNumber()),
          as_string(in.getStage()),
          read_list(in.getMessages(), [](Frame::Message::Reader message) {
            return TracedMessage{VertexId{message.getSender()}, Port{message.getPort()},
                                 VertexId{message.getReceiver()},
                                 read_bits(message.getPayload(), message.getBits())};
          })};
}

TraceFrame read_frame(Frame::Reader in) {
  switch (in.which()) {
    case Frame::HEADER: {
      const auto header = in.getHeader();
      return TraceHeader{as_string(header.getRelease()), as_string(header.getAlgorithm()),
                         header.getMaxDegree(), header.getCapBits()};
    }
    case Frame::NAMES:
      return TraceNames{read_list(in.getNames(), as_string)};
    case Frame::VOCABULARY:
      return read_vocabulary(in.getVocabulary());
    case Frame::ROUND:
      return read_round(in.getRound());
    case Frame::END:
      return TraceEnd{as_string(in.getEnd().getTranscript()), as_string(in.getEnd().getStopped())};
  }
  throw ProtocolError("a frame of an unknown kind");
}

}  // namespace

Bytes encode_trace_frame(const TraceFrame& frame) {
  return encode_message<Frame>(
      frame, [](Frame::Builder root, const auto& held) { write_frame(root, held); });
}

TraceFrame decode_trace_frame(ByteView bytes) { return decode_message<Frame>(bytes, read_frame); }

}  // namespace chromesh::wire
