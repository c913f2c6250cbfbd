#include "chromesh/support/log.hpp"

#include <fmt/format.h>

#include <atomic>
#include <cstdio>
#include <ctime>

#include "chromesh/support/text.hpp"

namespace chromesh {
namespace {

/// A process has one standard error, so this is the process's too.
std::atomic<bool> stamps_lines = false;

std::string utc_timestamp() {
  std::timespec now{};
  std::timespec_get(&now, TIME_UTC);
  std::tm utc{};
  gmtime_r(&now.tv_sec, &utc);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", utc.tm_year + 1900,
                     utc.tm_mon + 1, utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec,
                     now.tv_nsec / 1'000'000);
}

/// The flag gives no text; the variable may say no.
void set_timestamps(const std::string& text) {
  const std::string answer = lowercase(text);
  const bool wanted = answer.empty() || is_one_of(answer, "1 yes true on");
  if (!wanted && !is_one_of(answer, "0 no false off")) {
    throw InputError("CHROMESH_TIMESTAMPS must be 1 or 0, not " + quote(text));
  }
  stamps_lines = wanted;
}

}  // namespace

void write_log(std::string_view text) {
  std::string stamped;
  if (stamps_lines) {
    const std::string stamp = utc_timestamp();
    while (!text.empty()) stamped += fmt::format("{} {}\n", stamp, take_line(text));
    text = stamped;
  }
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stderr);
}

Option timestamps_option() {
  return {.name = "--timestamps",
          .value_name = "",
          .help = "Start each line of standard error with the time, in UTC",
          .set = set_timestamps,
          .variable = "CHROMESH_TIMESTAMPS"};
}

bool log_has_timestamps() { return stamps_lines; }

}  // namespace chromesh
