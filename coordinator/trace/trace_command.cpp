#include <fmt/format.h>

#include "chromesh/coordinator/cli/command_table.hpp"
#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/run/job.hpp"
#include "chromesh/coordinator/trace/filter.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::cli {
namespace {

using namespace coordinator;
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

class Trace {
 public:
  std::vector<Option> options() {
    std::vector<Option> options{
        path_option("TRACE", "A file from --trace; - for standard input", path_)};
    filter_.add_options(options);
    options.push_back(
        {"--json", "", "Print JSON lines", [this](const std::string&) { json_ = true; }});
    options.push_back(
        path_option("--compare", "Print only the first difference from this trace", other_path_));
    return options;
  }

  ExitStatus execute() {
    TraceReader trace(path_);
    filter_.bind(trace);
    if (!other_path_.empty()) return compare(trace);

    constexpr std::size_t buffer_bytes = 1 << 16;
    std::string lines;
    bool any = false;
    try {
      while (const auto entry = filter_.next(trace)) {
        any = true;
        lines += line_of(trace, *entry) + '\n';
        if (lines.size() >= buffer_bytes) print_result(std::exchange(lines, {}));
      }
    } catch (const InputError&) {
      print_result(lines);
      throw;
    }
    print_result(lines);
    conclude(trace);
    if (!any) print_warning(printable(trace.path()) + ": no message matches");
    return ExitStatus::done;
  }

 private:
  std::string line_of(const TraceReader& trace, const TraceEntry& entry) const {
    return json_ ? json_of(trace, entry) : text_of(trace, entry);
  }

  void conclude(const TraceReader& trace) const {
    filter_.check_choices();
    if (trace.end().stopped.empty()) return;
    print_warning(printable(trace.path() + ": the run did not finish: " + trace.end().stopped));
  }

  ExitStatus compare(TraceReader& trace) {
    TraceReader other(other_path_);
    filter_.bind(other);
    for (std::uint64_t same = 0;; ++same) {
      std::optional<TraceEntry> left = filter_.next(trace);
      std::optional<TraceEntry> right = filter_.next(other);
      if (!left && !right) {
        conclude(trace);
        conclude(other);
        print_result(json_
                         ? fmt::format(R"({{"same":true,"equal_messages":{}}})"
                                       "\n",
                                       same)
                         : fmt::format("The traces agree on all {}.\n", count_of(same, "message")));
        return ExitStatus::done;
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
      const std::string nothing = json_ ? "null" : "no such message";
      const std::string first = left ? line_of(trace, *left) : nothing;
      const std::string second = right ? line_of(other, *right) : nothing;
      print_result(
          json_ ? fmt::format(R"({{"same":false,"equal_messages":{},"first":{},"second":{}}})"
                              "\n",
                              same, first, second)
                : fmt::format("The traces differ after {}.\n  {}: {}\n  {}: {}\n",
                              count_of(same, "equal message"), printable(path_), first,
                              printable(other_path_), second));
      return ExitStatus::check_failed;
    }
  }

  std::string path_;
  std::string other_path_;
  bool json_ = false;
  TraceFilter filter_;
};

}  // namespace

Command trace_command() {
  const auto state = std::make_shared<Trace>();
  return {.name = "trace",
          .summary = "Print the messages of a run, or compare those of two runs",
          .details =
              "A record that spans several messages is shown with the last. With --compare, "
              "the exit status is 1 if the messages that the other options select differ.",
          .examples = {"chromesh trace run.trace --vertex core-north --round 1-20",
                       "chromesh trace run.trace --stage path --json",
                       "chromesh trace clean.trace --compare lossy.trace"},
          .options = state->options(),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
