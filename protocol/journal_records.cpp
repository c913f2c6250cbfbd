// Pairs the journals' records with wire.capnp, and validates them.
#include "chromesh/protocol/journal.hpp"
#include "chromesh/protocol/shared_fields.hpp"
#include "wire.capnp.h"

namespace chromesh::wire {

void fields(auto& io, SeatRecord& record) {
  FIELD(Run, record.run);
  FIELD(Index, record.seat);
}

void fields(auto& io, InputsRecord& record) {
  FIELD(Turn, record.turn);
  FIELD(Slot, record.round.slot);
  FIELD(Tick, record.round.tick);
  FIELD(Deliveries, record.deliveries);
  FIELD(Vertices, record.vertices);
  FIELD(Changes, record.changes);
}

void fields(auto& io, RunRecord& record) {
  FIELD(Id, record.id);
  FIELD(Secret, record.secret);
  FIELD(Settings, record.settings);
  FIELD(Seats, record.seats);
}

void fields(auto& io, ClosedRoundRecord& record) {
  FIELD(Micros, record.duration);
  FIELD(LateMessages, record.late_messages);
  FIELD(Reports, record.reports);
}

void fields(auto& io, LossRecord& record) {
  FIELD(Seats, record.seats);
  FIELD(Links, record.links);
  FIELD(InOpenRound, record.in_open_round);
}

// ---- Of version 1

void fields(auto& io, ReportV1::Step& step) {
  FIELD(Vertex, step.vertex);
  FIELD(Received, step.received);
  FIELD(Sent, step.sent);
  FIELD(Events, step.events);
  FIELD(WakeSlot, step.wake.slot);
  FIELD(WakeTick, step.wake.tick);
}

void fields(auto& io, ReportV1::Use& use) {
  FIELD(Port, use.port);
  FIELD(Bits, use.bits);
}

void fields(auto& io, ReportV1& report) {
  FIELD(Steps, report.steps);
  FIELD(Uses, report.uses);
  FIELD(Events, report.events);
  FIELD(Incidents, report.incidents);
}

void validate(const ReportV1& report) {
  std::uint64_t uses = 0;
  std::uint64_t events = 0;
  for (const ReportV1::Step& step : report.steps) {
    uses += std::uint64_t{step.received} + step.sent;
    events += step.events;
  }
  check(uses == report.uses.size() && events * ReportV1::numbers_per_event == report.events.size(),
        "a report whose parts do not add up");
}

using ReplyV1 = std::variant<ReportV1>;
void fields(auto& io, ReplyV1& reply) { ALTERNATIVE(ReportV1, reply, ReportV1); }
Bytes encode_nested(const ReportV1& report) {
  return encode_message<schema::Reply>(ReplyV1(report));
}
void decode_nested(ByteView bytes, ReportV1& report) {
  report = std::get<0>(decode_message<schema::Reply, ReplyV1>(bytes));
}

void fields(auto& io, ClosedRoundRecordV1& record) {
  FIELD(Micros, record.duration);
  FIELD(Reports, record.reports);
}

// ---- Of any version

void fields(auto& io, Record& record) {
  ALTERNATIVE(Seat, record, SeatRecord);
  ALTERNATIVE(Inputs, record, InputsRecord);
  ALTERNATIVE(Run, record, RunRecord);
  ALTERNATIVE(ClosedRound, record, ClosedRoundRecord);
  ALTERNATIVE(Finished, record, FinishedRecord);
  ALTERNATIVE(ClosedRoundV1, record, ClosedRoundRecordV1);
  ALTERNATIVE(Loss, record, LossRecord);
}

Bytes encode_record(const Record& record) { return encode_message<schema::Record>(record); }
Record decode_record(ByteView bytes) { return decode_message<schema::Record, Record>(bytes); }

}  // namespace chromesh::wire
