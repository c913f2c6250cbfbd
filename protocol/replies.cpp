#include "chromesh/protocol/capnp_support.hpp"

namespace chromesh::wire {
namespace {

using ReplySchema = schema::Reply;

constexpr unsigned note_words = std::tuple_size_v<Note>;

void write_failure(schema::Failure::Builder out, const Failure& failure) {
  out.setText(as_text(failure.text));
  if (failure.vertex) out.setVertex(raw(*failure.vertex));
  out.setDamaged(failure.damaged);
}

Failure read_failure(schema::Failure::Reader in) {
  Failure failure{as_string(in.getText()), {}, in.getDamaged()};
  if (in.getVertex() != absent) failure.vertex = VertexId{in.getVertex()};
  return failure;
}

// Reports and outputs both end in incidents and a failure, and most have neither.
template <class Builder, class Message>
void write_troubles(Builder out, const Message& message) {
  if (message.failure) write_failure(out.initFailure(), *message.failure);
  if (message.incidents == Incidents{}) return;
  out.setIncidents({message.incidents.counts.data(), message.incidents.counts.size()});
}

template <class Reader, class Message>
void read_troubles(Reader in, Message& message) {
  if (in.hasFailure()) {
    message.failure = read_failure(in.getFailure());
    check(message.failure->vertex.has_value(), "a program's failure without its vertex");
  }
  const auto counts = in.getIncidents();
  for (unsigned i = 0; i < std::min(counts.size(), length(incident_names)); ++i) {
    message.incidents.counts[i] = counts[i];
  }
}

void write(ReplySchema::Builder root, const Hello& hello) {
  auto out = root.initHello();
  out.setProtocol(hello.protocol);
  out.setRelease(as_text(hello.release));
  out.setSeat(hello.seat.value_or(absent));
  out.setMemory(raw(hello.memory));
  out.setBuild(as_text(hello.build));
  out.setExecutable(as_text(hello.executable));
}

Hello read_hello(ReplySchema::Hello::Reader in) {
  return {in.getProtocol(),
          as_string(in.getRelease()),
          in.getSeat() == absent ? std::nullopt : std::optional(in.getSeat()),
          enum_up_to(Hello::Memory::live, in.getMemory()),
          as_string(in.getBuild()),
          as_string(in.getExecutable())};
}

void write(ReplySchema::Builder root, const Ready& ready) {
  write_list(root.initReady(length(ready.endpoints)), ready.endpoints, write_endpoint);
}

void write_step(ReplySchema::Step::Builder out, const StepSummary& step) {
  out.setVertex(raw(step.vertex));
  out.setReceived(step.received);
  out.setSent(step.sent);
  out.setNotes(step.notes);
  out.setWakeSlot(step.wake.slot);
  out.setWakeTick(step.wake.tick);
}

StepSummary read_step(ReplySchema::Step::Reader in) {
  return {VertexId{in.getVertex()}, in.getReceived(), in.getSent(), in.getNotes(),
          Round{in.getWakeSlot(), in.getWakeTick()}};
}

void write(ReplySchema::Builder root, const Report& report) {
  auto out = root.initReport();
  out.setTurn(report.turn);
  write_list(out.initSteps(length(report.steps)), report.steps, write_step);
  write_list(out.initUses(length(report.uses)), report.uses,
             [](ReplySchema::Use::Builder use, const LinkUse& given) {
               use.setPort(raw(given.port));
               use.setBits(given.bits);
             });
  auto notes = out.initNotes(length(report.notes) * note_words);
  for (unsigned i = 0; i < notes.size(); ++i) {
    notes.set(i, report.notes[i / note_words][i % note_words]);
  }
  write_troubles(out, report);
}

Report read_report(ReplySchema::Report::Reader in) {
  Report report;
  report.turn = in.getTurn();
  report.steps = read_list(in.getSteps(), read_step);
  report.uses = read_list(in.getUses(), [](ReplySchema::Use::Reader use) {
    return LinkUse{Port{use.getPort()}, use.getBits()};
  });
  std::uint64_t uses = 0;
  std::uint64_t notes = 0;
  for (const StepSummary& step : report.steps) {
    uses += std::uint64_t{step.received} + step.sent;
    notes += step.notes;
  }
  const auto words = in.getNotes();
  check(uses == report.uses.size() && notes * note_words == words.size(),
        "a report whose parts do not add up");
  report.notes.resize(notes);
  for (unsigned i = 0; i < words.size(); ++i)
    report.notes[i / note_words][i % note_words] = words[i];
  read_troubles(in, report);
  return report;
}

void write(ReplySchema::Builder root, const Outputs& outputs) {
  auto out = root.initOutputs();
  auto values = out.initValues(length(outputs.values));
  for (unsigned i = 0; i < values.size(); ++i) {
    write_ids(values.init(i, length(outputs.values[i])), outputs.values[i]);
  }
  out.setTranscriptLow(outputs.transcript.low);
  out.setTranscriptHigh(outputs.transcript.high);
  write_list(out.initMissing(length(outputs.missing)), outputs.missing, write_end);
  write_troubles(out, outputs);
}

Outputs read_outputs(ReplySchema::Outputs::Reader in) {
  Outputs outputs;
  outputs.values = read_list(in.getValues(), read_ids<Color>);
  outputs.transcript = {in.getTranscriptLow(), in.getTranscriptHigh()};
  outputs.missing = read_list(in.getMissing(), read_end);
  read_troubles(in, outputs);
  return outputs;
}

void write(ReplySchema::Builder root, const Failure& failure) {
  write_failure(root.initFailure(), failure);
}

void write(ReplySchema::Builder root, const Recorded& recorded) {
  auto out = root.initRecorded();
  out.setFirstWord(recorded.first_word);
  out.setWords({recorded.words.data(), recorded.words.size()});
}

Reply read_reply(ReplySchema::Reader in) {
  switch (in.which()) {
    case ReplySchema::HELLO:
      return read_hello(in.getHello());
    case ReplySchema::READY:
      return Ready{read_list(in.getReady(), read_endpoint)};
    case ReplySchema::REPORT:
      return read_report(in.getReport());
    case ReplySchema::OUTPUTS:
      return read_outputs(in.getOutputs());
    case ReplySchema::RECORDED:
      return Recorded{
          in.getRecorded().getFirstWord(),
          read_list(in.getRecorded().getWords(), [](std::uint64_t word) { return word; })};
    case ReplySchema::FAILURE:
      return read_failure(in.getFailure());
  }
  throw ProtocolError("an unknown reply");
}

}  // namespace

Bytes encode_reply(const Reply& reply) {
  return encode_message<ReplySchema>(reply, [](auto root, const auto& held) { write(root, held); });
}

Reply decode_reply(ByteView bytes) { return decode_message<ReplySchema>(bytes, read_reply); }

}  // namespace chromesh::wire
