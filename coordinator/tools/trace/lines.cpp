#include "chromesh/coordinator/tools/trace/lines.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::coordinator {
namespace {

using topology::json_string;

std::string hex_of(const Bits& bits) {
  std::string hex;
  for (const std::uint8_t byte : bits.to_bytes()) hex += fmt::format("{:02x}", byte);
  return hex;
}

std::string message_text(const TraceReader& trace, const TraceEntry& entry) {
  std::string content;
  if (entry.records == nullptr) {
    content = hex_of(entry.message->payload);
  } else if (entry.records->empty()) {
    content = "(part of a record)";
  } else {
    for (const DecodedRecord& record : *entry.records) {
      content += (content.empty() ? "" : "; ") + record.name;
      for (const auto& [name, value] : record.fields) content += fmt::format(" {}={}", name, value);
    }
  }
  return printable(fmt::format("round {}  {}  {} -> {}  {} bits  {}", entry.round.number,
                               entry.round.stage, trace.name(entry.message->sender),
                               trace.name(entry.message->receiver), entry.message->payload.size(),
                               content));
}

std::string message_json(const TraceReader& trace, const TraceEntry& entry) {
  std::string records;
  for (std::size_t i = 0; entry.records != nullptr && i < entry.records->size(); ++i) {
    const DecodedRecord& record = (*entry.records)[i];
    records += fmt::format(R"({}{{"record":{})", i == 0 ? "" : ",", json_string(record.name));
    for (const auto& [name, value] : record.fields)
      records += fmt::format(",{}:{}", json_string(name), value);
    records += '}';
  }
  const wire::TracedMessage& message = *entry.message;
  return fmt::format(
      R"({{"round":{},"stage":{},"from":{},"to":{},"from_id":{},"to_id":{},"bits":{},"payload":"{}","records":{}}})",
      json_string(entry.round.number), json_string(entry.round.stage),
      json_string(trace.name(message.sender)), json_string(trace.name(message.receiver)),
      raw(trace.told_id(message.sender)), raw(trace.told_id(message.receiver)),
      message.payload.size(), hex_of(message.payload),
      entry.records == nullptr ? "null" : '[' + records + ']');
}

std::string change_text(const TraceReader& trace, const wire::TraceChange& change) {
  using enum wire::TraceChange::Kind;
  if (change.kind == restart) {
    return fmt::format("restart  all programs start again, with n={} and max degree {}",
                       change.vertices, change.max_degree);
  }
  std::string links;
  for (const auto [source, target] : change.links)
    links +=
        fmt::format("{}{} - {}", links.empty() ? "" : ", ", trace.name(source), trace.name(target));
  const std::string_view what =
      change.lost ? "is lost"
                  : std::array{"goes down", "comes up", "leaves", "joins"}.at(raw(change.kind));
  if (!change.is_of_vertex()) return fmt::format("change  link {} {}", links, what);
  return fmt::format("change  vertex {} {} with {}{}{}", trace.name(change.vertex), what,
                     count_of(change.links.size(), "link"), links.empty() ? "" : ": ", links);
}

std::string change_json(const TraceReader& trace, const wire::TraceChange& change) {
  if (change.kind == wire::TraceChange::Kind::restart) {
    return fmt::format(R"({{"round":"{}","change":"restart","vertices":{},"max_degree":{}}})",
                       change.round, change.vertices, change.max_degree);
  }
  std::string links;
  for (const auto [source, target] : change.links) {
    links += fmt::format("{}[{},{}]", links.empty() ? "" : ",", json_string(trace.name(source)),
                         json_string(trace.name(target)));
  }
  return fmt::format(R"({{"round":"{}","change":"{}","vertex":{},"links":[{}],"lost":{}}})",
                     change.round, change_names.at(raw(change.kind)),
                     change.is_of_vertex() ? json_string(trace.name(change.vertex)) : "null", links,
                     change.lost);
}

}  // namespace

std::string text_line(const TraceReader& trace, const TraceEntry& entry) {
  if (entry.change == nullptr) return message_text(trace, entry);
  return printable(
      fmt::format("round {}  {}", entry.round.number, change_text(trace, *entry.change)));
}

std::string json_line(const TraceReader& trace, const TraceEntry& entry) {
  return entry.change == nullptr ? message_json(trace, entry) : change_json(trace, *entry.change);
}

}  // namespace chromesh::coordinator
