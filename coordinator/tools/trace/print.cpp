#include "chromesh/coordinator/tools/trace/print.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/coordinator/tools/trace/lines.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Where an entry stands in a trace. Numbers of rounds are compared by length first, and a round's
/// changes come before its messages.
auto place_of(const TraceEntry& entry) {
  std::optional<std::pair<VertexId, Port>> origin;
  if (entry.message != nullptr) origin = {entry.message->sender, entry.message->port};
  return std::tuple(entry.round.number.size(), entry.round.number, origin);
}

/// For two entries of one round, which two traces may number differently.
bool are_alike(const TraceReader& trace, const TraceEntry& left, const TraceReader& other,
               const TraceEntry& right) {
  if (left.message == nullptr || right.message == nullptr)
    return text_line(trace, left) == text_line(other, right);
  return left.message->payload == right.message->payload &&
         trace.name(left.message->sender) == other.name(right.message->sender) &&
         trace.name(left.message->receiver) == other.name(right.message->receiver);
}

std::string line_of(const TraceReader& trace, const std::optional<TraceEntry>& entry, bool json) {
  if (entry) return (json ? json_line : text_line)(trace, *entry);
  return json ? "null" : "no such message";
}

std::string agreement(std::uint64_t messages, bool json) {
  return json ? fmt::format(R"({{"same":true,"equal_messages":{}}})", messages)
              : fmt::format("The traces agree on all {}.", count_of(messages, "message"));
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
      if (!(out << line_of(trace, entry, options.json) << '\n')) return;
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
  for (std::uint64_t same = 0;;) {
    std::optional<TraceEntry> left = filter.next(trace);
    std::optional<TraceEntry> right = filter.next(other);
    if (!left && !right) {
      conclude(trace, filter, observer);
      conclude(other, filter, observer);
      out << agreement(same, options.json) << '\n';
      return true;
    }
    if (left && right) {
      const auto order = place_of(*left) <=> place_of(*right);
      if (left->round.number == right->round.number && are_alike(trace, *left, other, *right)) {
        same += left->message != nullptr ? 1U : 0U;
        continue;
      }
      if (order != 0) (order < 0 ? right : left).reset();
    }
    const std::string first = line_of(trace, left, options.json);
    const std::string second = line_of(other, right, options.json);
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
