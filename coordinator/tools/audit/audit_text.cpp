#include "chromesh/coordinator/tools/audit/audit_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/core/distances.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr int audit_version = 1;
constexpr std::uint32_t most_rows = 16;
constexpr std::uint64_t widest_bar = 40;

std::string_view name_of(Finding::Verdict verdict) {
  return std::array{"passed", "failed", "skipped", "warned"}.at(raw(verdict));
}

std::string histogram(const Distribution& distribution) {
  std::uint32_t farthest = 0;
  for (const auto& [distance, count] : distribution.counts) {
    if (distance != Distances::unreachable) farthest = distance;
  }
  const std::uint32_t width = farthest / most_rows + 1;
  std::map<std::uint32_t, std::uint64_t> rows;
  std::uint64_t most = 1;
  for (const auto& [distance, count] : distribution.counts) {
    most = std::max(most, rows[distance > farthest ? distance : distance / width * width] += count);
  }
  std::string text;
  for (const auto& [first, count] : rows) {
    const std::string label = first > farthest ? "no path"
                              : width == 1     ? std::to_string(first)
                                               : fmt::format("{}-{}", first, first + width - 1);
    text += fmt::format("  {:>11} {:>9}  {}\n", label, count,
                        std::string((count * widest_bar + most - 1) / most, '#'));
  }
  return text.empty() ? "  none\n" : text;
}

std::string conclusion(const std::string& algorithm, const AuditReport& report) {
  const std::string_view verdict = report.passed() ? "passed" : "failed";
  if (!report.traced) {
    const bool warned =
        std::ranges::count(report.findings, Finding::Verdict::warned, &Finding::verdict) > 0;
    return fmt::format("{} {} the audit.{}\n", algorithm, verdict,
                       warned ? " Mind the warning." : "");
  }
  const auto& [path, gaps] = *report.traced;
  std::string text =
      fmt::format("The run of {} in {} {} the audit{}\n", algorithm, printable(path), verdict,
                  gaps.empty() ? "." : ", which could not cover all of it:");
  for (const std::string& gap : gaps) text += "  " + gap + '\n';
  return text;
}

}  // namespace

std::string audit_text(const std::string& algorithm, const AuditReport& report) {
  std::string text;
  for (const Finding& finding : report.findings) {
    const bool failed = finding.verdict == Finding::Verdict::failed;
    text += fmt::format("{:<8}{}: {}\n", failed ? "FAILED" : name_of(finding.verdict),
                        finding.check, finding.evidence);
  }
  if (report.baseline.outcome == Outcome::finished && !report.baseline.flaw.empty()) {
    text += fmt::format("FAILED  the coloring: {}\n", report.baseline.flaw);
  }
  for (const Distribution& distribution : report.distributions) {
    text += fmt::format("\n{}: {}\n{}", distribution.name, distribution.method,
                        histogram(distribution));
  }
  return text + '\n' + conclusion(algorithm, report);
}

Json audit_json(const std::string& algorithm, const AuditReport& report) {
  Json json{{"version", audit_version},
            {"algorithm", algorithm},
            {"passed", report.passed()},
            {"transcript", report.baseline.stats.transcript},
            {"flaw", nullptr},
            {"checks", Json::array()},
            {"distributions", Json::object()}};
  if (!report.baseline.flaw.empty()) json["flaw"] = report.baseline.flaw;
  if (report.traced)
    json["trace"] = Json{{"path", report.traced->path}, {"gaps", report.traced->gaps}};
  for (const Finding& finding : report.findings) {
    json["checks"].push_back(Json{{"name", finding.check},
                                  {"verdict", name_of(finding.verdict)},
                                  {"evidence", finding.evidence}});
  }
  for (const Distribution& distribution : report.distributions) {
    Json counts = Json::array();
    for (const auto& [distance, count] : distribution.counts) {
      counts.push_back(
          Json{{"distance", distance == Distances::unreachable ? Json() : Json(distance)},
               {"count", count}});
    }
    json["distributions"][distribution.name] =
        Json{{"method", distribution.method}, {"counts", counts}};
  }
  return json;
}

}  // namespace chromesh::coordinator
