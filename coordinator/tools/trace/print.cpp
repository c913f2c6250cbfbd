#include "chromesh/coordinator/tools/trace/print.hpp"

#include <fmt/format.h>

#include <ostream>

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

std::string text_of(const TraceReader& trace, const TraceEntry& entry) {
  std::string content;
  if (entry.records == nullptr) {
    content = hex_of(entry.message.payload);
  } else if (entry.records->empty()) {
    content = "(part of a record)";
  } else {
    for (const DecodedRecord& record : *entry.records) {
      content += (content.empty() ? "" : "; ") + record.name;
      for (const auto& [name, value] : record.fields) content += fmt::format(" {}={}", name, value);
    }
  }
  return printable(fmt::format("round {}  {}  {} -> {}  {} bits  {}", entry.round.number,
                               entry.round.stage, trace.name(entry.message.sender),
                               trace.name(entry.message.receiver), entry.message.payload.size(),
                               content));
}

std::string json_of(const TraceReader& trace, const TraceEntry& entry) {
  std::string records;
  for (std::size_t i = 0; entry.records != nullptr && i < entry.records->size(); ++i) {
    const DecodedRecord& record = (*entry.records)[i];
    records += fmt::format(R"({}{{"record":{})", i == 0 ? "" : ",", json_string(record.name));
    for (const auto& [name, value] : record.fields)
      records += fmt::format(",{}:{}", json_string(name), value);
    records += '}';
  }
  const wire::TracedMessage& message = entry.message;
  return fmt::format(
      R"({{"round":{},"stage":{},"from":{},"to":{},"from_id":{},"to_id":{},"bits":{},"payload":"{}","records":{}}})",
      json_string(entry.round.number), json_string(entry.round.stage),
      json_string(trace.name(message.sender)), json_string(trace.name(message.receiver)),
      raw(message.sender), raw(message.receiver), message.payload.size(), hex_of(message.payload),
      entry.records == nullptr ? "null" : '[' + records + ']');
}

/// Where a message stands in a trace. Numbers of rounds are compared by length first.
auto place_of(const TraceEntry& entry) {
  return std::tuple(entry.round.number.size(), entry.round.number, entry.message.sender,
                    entry.message.receiver);
}

void conclude(const TraceReader& trace, const TraceFilter& filter, Observer& observer) {
  filter.check_choices();
  if (trace.end().stopped.empty()) return;
  observer.warning(printable(trace.path() + ": the run did not finish: " + trace.end().stopped));
}

}  // namespace

void print_trace(std::ostream& out, const std::string& path, const TraceOptions& options,
                 Observer& observer) {
  TraceReader trace(path);
  TraceFilter filter(options.query);
  filter.bind(trace);
  bool any = false;
  try {
    for (; const auto entry = filter.next(trace); any = true) {
      if (!(out << (options.json ? json_of : text_of)(trace, *entry) << '\n')) return;
    }
  } catch (const InputError&) {
    out.flush();
    throw;
  }
  out.flush();
  conclude(trace, filter, observer);
  if (!any) observer.warning(printable(path) + ": no message matches");
}

bool compare_traces(std::ostream& out, const std::string& path, const std::string& other_path,
                    const TraceOptions& options, Observer& observer) {
  TraceFilter filter(options.query);
  TraceReader trace(path);
  filter.bind(trace);
  TraceReader other(other_path);
  filter.bind(other);
  const auto line_of = [&](const TraceReader& reader, const std::optional<TraceEntry>& entry) {
    if (entry) return (options.json ? json_of : text_of)(reader, *entry);
    return std::string(options.json ? "null" : "no such message");
  };
  for (std::uint64_t same = 0;; ++same) {
    std::optional<TraceEntry> left = filter.next(trace);
    std::optional<TraceEntry> right = filter.next(other);
    if (!left && !right) {
      conclude(trace, filter, observer);
      conclude(other, filter, observer);
      out << (options.json ? fmt::format(R"({{"same":true,"equal_messages":{}}})", same)
                           : fmt::format("The traces agree on all {}.", count_of(same, "message")))
          << '\n';
      return true;
    }
    if (left && right) {
      const auto order = place_of(*left) <=> place_of(*right);
      if (order == 0 && left->message.payload == right->message.payload &&
          trace.name(left->message.sender) == other.name(right->message.sender) &&
          trace.name(left->message.receiver) == other.name(right->message.receiver)) {
        continue;
      }
      if (order != 0) (order < 0 ? right : left).reset();
    }
    const std::string first = line_of(trace, left);
    const std::string second = line_of(other, right);
    out << (options.json
                ? fmt::format(R"({{"same":false,"equal_messages":{},"first":{},"second":{}}})",
                              same, first, second)
                : fmt::format("The traces differ after {}.\n  {}: {}\n  {}: {}",
                              count_of(same, "equal message"), printable(path), first,
                              printable(other_path), second))
        << '\n';
    return false;
  }
}

}  // namespace chromesh::coordinator
