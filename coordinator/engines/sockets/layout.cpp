#include "chromesh/coordinator/engines/sockets/layout.hpp"

#include <fmt/format.h>

#include <thread>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/node/daemon/serve.hpp"

namespace chromesh::coordinator {
namespace {

using daemon::descriptors_per_daemon;

/// For the standard streams, the outputs, the listener and whatever the process inherited.
constexpr std::size_t spare_descriptors = 32;
constexpr std::size_t max_default_threads = 4096;
/// The coordinator's work for a round grows with the pairs of daemons.
constexpr std::size_t max_pool_threads = 8;

std::size_t usable(std::size_t descriptor_limit) {
  return descriptor_limit - std::min(descriptor_limit, spare_descriptors);
}

std::size_t divide_up(std::size_t total, std::size_t parts) { return (total + parts - 1) / parts; }

[[noreturn]] void refuse(std::string_view who, std::size_t needed, std::size_t limit,
                         std::string_view alternative) {
  throw InputError(fmt::format(
      "{} needs {} open descriptors, but the limit is {}; raise it with `ulimit -n`, or {}", who,
      needed + spare_descriptors, limit, alternative));
}

std::size_t count_daemons(const EngineOptions& options, std::uint32_t vertices, std::size_t limit) {
  if (options.mode == Mode::thread || options.mode == Mode::process) return vertices;
  check_daemons(options.daemons, vertices);
  if (options.daemons > 0) return options.daemons;
  const std::size_t room = std::max(usable(limit), descriptors_per_daemon + 1);
  const std::size_t most_each =
      std::min<std::size_t>(room - descriptors_per_daemon, max_sockets_per_address);
  const std::size_t cores =
      std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, max_pool_threads);
  return std::max(std::min<std::size_t>(cores, vertices), divide_up(vertices, most_each));
}

}  // namespace

Layout lay_out(const EngineOptions& options, const FaultPlan& faults, std::uint32_t vertices,
               std::size_t descriptor_limit) {
  const std::size_t daemons = count_daemons(options, vertices, descriptor_limit);
  const std::size_t room = usable(descriptor_limit);
  const bool pooled = options.mode == Mode::pooled;
  const bool remote = options.mode == Mode::remote;
  if (daemons > room) {
    refuse(fmt::format("a coordinator of {} daemons", daemons), daemons, descriptor_limit,
           remote   ? "use fewer daemons"
           : pooled ? "use --mode sim"
                    : "use --mode pooled");
  }
  Layout layout{static_cast<std::uint32_t>(daemons)};
  if (daemons == 0 || remote) return layout;

  // A child takes five.
  const std::size_t own = descriptors_per_daemon + (options.program_arguments.empty() ? 0 : 5);
  const bool can_spawn = !options.daemon_command.empty();
  const bool must_spawn = options.mode == Mode::process || faults.has(FaultEvent::Kind::crash);
  // Journals are kept so that daemons can be killed, and a thread cannot be.
  const bool would_spawn = pooled && can_spawn && !options.state_dir.empty();
  const std::size_t in_this_process = vertices + daemons * (own + 1);
  if (!must_spawn && !would_spawn && in_this_process <= room) return layout;

  if (!can_spawn && must_spawn) throw InputError("this run needs a program to start as its daemon");
  if (!can_spawn) refuse("this run", in_this_process, descriptor_limit, "use --mode sim");
  const std::size_t each = divide_up(vertices, daemons) + own;
  if (each > room) refuse("each daemon", each, descriptor_limit, "use more --daemons");
  layout.daemons_per_process = static_cast<std::uint32_t>(
      options.mode == Mode::thread ? std::min(room / each, max_default_threads) : 1);
  return layout;
}

Mode default_mode(const EngineOptions& options, const FaultPlan& faults, std::uint32_t vertices,
                  std::size_t descriptor_limit) {
  if (options.daemons > 0 || vertices > std::min(max_default_threads, usable(descriptor_limit))) {
    return Mode::pooled;
  }
  return faults.has(FaultEvent::Kind::crash) ? Mode::process : Mode::thread;
}

}  // namespace chromesh::coordinator
