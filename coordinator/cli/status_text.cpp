#include "chromesh/coordinator/cli/status_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

/// A round that has been open for less is simply under way.
constexpr wire::Micros noteworthy_wait = std::chrono::seconds(1);

std::string position_of(const wire::Status& status) {
  if (status.phase == "running") {
    return printable("round " + status.round + (status.stage.empty() ? "" : ", stage ") +
                     status.stage);
  }
  if (status.phase == "joining") return "waiting for daemons to join";
  if (status.phase == "probing") return "probing the links";
  return "gathering the outputs" +
         (status.round.empty() ? "" : " of round " + printable(status.round));
}

}  // namespace

std::string status_line(const wire::Status& status) {
  std::string line = fmt::format("{}, {:.1f} rounds/s, {}", position_of(status),
                                 status.rounds_per_second, count_of(status.messages, "message"));
  if (status.waited < noteworthy_wait) return line;
  line += fmt::format("; waiting for {:.0f} s", wire::seconds(status.waited));
  const char* separator = ": ";
  for (const std::string& wait : status.waiting_for)
    line += std::exchange(separator, "; ") + printable(wait);
  return line;
}

std::string status_table(const wire::Status& status) {
  std::string text = position_of(status) + '\n';
  const auto row = [&](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<10}{}\n", label, value);
  };
  row("rate", fmt::format("{:.1f} rounds/s", status.rounds_per_second));
  row("so far", fmt::format("{} and {} in {:.0f} s", count_of(status.active_rounds, "active round"),
                            count_of(status.messages, "message"), wire::seconds(status.running)));
  row("daemons", fmt::format("{} of {} connected", status.connected, status.daemons));
  if (status.phase != "joining" && status.waited < noteworthy_wait) return text;
  row("waiting", fmt::format("for {:.0f} s", wire::seconds(status.waited)));
  for (const std::string& wait : status.waiting_for) row("", printable(wait));
  return text;
}

std::string status_json(const wire::Status& status) {
  using coordinator::Json;
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return coordinator::json_text({{"version", 1},
                                 {"phase", status.phase},
                                 {"round", or_null(status.round)},
                                 {"stage", or_null(status.stage)},
                                 {"rounds_per_second", status.rounds_per_second},
                                 {"active_rounds", status.active_rounds},
                                 {"messages", status.messages},
                                 {"running_seconds", wire::seconds(status.running)},
                                 {"daemons", status.daemons},
                                 {"connected", status.connected},
                                 {"waited_seconds", wire::seconds(status.waited)},
                                 {"waiting_for", status.waiting_for}},
                                2) +
         '\n';
}

}  // namespace chromesh::cli
