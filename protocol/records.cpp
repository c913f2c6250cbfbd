#include "chromesh/protocol/capnp_support.hpp"
#include "chromesh/protocol/journal.hpp"

namespace chromesh::wire {
namespace {

using RecordSchema = schema::Record;

void write(RecordSchema::Builder root, const SeatRecord& record) {
  auto out = root.initSeat();
  out.setRun(record.run);
  out.setIndex(record.seat);
}

void write_delivery(RecordSchema::Delivery::Builder out, const Delivery& delivery) {
  out.setVertex(raw(delivery.end.vertex));
  out.setPort(raw(delivery.end.port));
  out.setBits(length(delivery.payload));
  out.setPayload(as_data(delivery.payload));
}

Delivery read_delivery(RecordSchema::Delivery::Reader in) {
  return {{VertexId{in.getVertex()}, Port{in.getPort()}}, read_bits(in.getPayload(), in.getBits())};
}

void write(RecordSchema::Builder root, const InputsRecord& record) {
  auto out = root.initInputs();
  out.setTurn(record.turn);
  out.setSlot(record.round.slot);
  out.setTick(record.round.tick);
  write_list(out.initDeliveries(length(record.deliveries)), record.deliveries, write_delivery);
  write_ids(out.initVertices(length(record.vertices)), record.vertices);
}

InputsRecord read_inputs(RecordSchema::Inputs::Reader in) {
  return {in.getTurn(),
          {in.getSlot(), in.getTick()},
          read_ids<VertexId>(in.getVertices()),
          read_list(in.getDeliveries(), read_delivery)};
}

void write(RecordSchema::Builder root, const RunRecord& record) {
  auto out = root.initRun();
  out.setId(record.id);
  out.setSecret(as_data(record.secret));
  write_list(out.initSettings(length(record.settings)), record.settings,
             [](RecordSchema::Setting::Builder setting, const auto& named) {
               setting.setName(as_text(named.first));
               setting.setValue(as_text(named.second));
             });
}

RunRecord read_run(RecordSchema::Run::Reader in) {
  RunRecord record{in.getId(), sixteen_bytes(in.getSecret()), {}};
  for (const auto setting : in.getSettings()) {
    record.settings[as_string(setting.getName())] = as_string(setting.getValue());
  }
  return record;
}

void write(RecordSchema::Builder root, const ClosedRoundRecord& record) {
  auto out = root.initClosedRound();
  out.setMicros(static_cast<std::uint64_t>(record.duration.count()));
  auto reports = out.initReports(length(record.reports));
  for (unsigned i = 0; i < reports.size(); ++i) {
    reports.set(i, as_data(encode_reply(record.reports[i])));
  }
}

Report read_kept_report(capnp::Data::Reader data) {
  Reply reply = decode_reply(as_view(data));
  check(std::holds_alternative<Report>(reply), "a round that holds something other than reports");
  return std::get<Report>(std::move(reply));
}

void write(RecordSchema::Builder root, const FinishedRecord& /*record*/) { root.setFinished(); }

Record read_record(RecordSchema::Reader in) {
  switch (in.which()) {
    case RecordSchema::SEAT:
      return SeatRecord{in.getSeat().getRun(), in.getSeat().getIndex()};
    case RecordSchema::INPUTS:
      return read_inputs(in.getInputs());
    case RecordSchema::RUN:
      return read_run(in.getRun());
    case RecordSchema::CLOSED_ROUND: {
      const auto round = in.getClosedRound();
      return ClosedRoundRecord{Micros(round.getMicros()),
                               read_list(round.getReports(), read_kept_report)};
    }
    case RecordSchema::FINISHED:
      return FinishedRecord{};
  }
  throw ProtocolError("an unknown record");
}

}  // namespace

Bytes encode_record(const Record& record) {
  return encode_message<RecordSchema>(record,
                                      [](auto root, const auto& held) { write(root, held); });
}

Record decode_record(ByteView bytes) { return decode_message<RecordSchema>(bytes, read_record); }

}  // namespace chromesh::wire
