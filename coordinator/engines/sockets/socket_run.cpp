#include "chromesh/coordinator/engines/sockets/socket_run.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/engines/sockets/flow_table.hpp"
#include "chromesh/coordinator/engines/sockets/launcher.hpp"
#include "chromesh/coordinator/engines/sockets/layout.hpp"
#include "chromesh/coordinator/engines/sockets/server.hpp"
#include "chromesh/node/daemon/state_folder.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/scratch_folder.hpp"

namespace chromesh::coordinator {
namespace {

/// Daemons started but not yet heard from. More would only queue behind each other's handshakes.
constexpr std::uint32_t max_starting_daemons = 128;

/// On one machine a cut edge costs no more than another, so partitioning must not take long.
constexpr std::size_t most_edges_to_partition_locally = 100'000;

std::vector<DaemonGroup> form_groups(Mode mode, const Layout& layout, const Placement& placement) {
  std::vector<DaemonGroup> groups;
  const bool apart = mode == Mode::process;
  const std::uint32_t size =
      apart ? max_starting_daemons : std::max(layout.daemons_per_process, 1U);
  std::size_t sockets = 0;
  for (wire::Seat seat = 0; seat < layout.daemons; ++seat) {
    if (seat % size == 0) {
      const std::size_t host = 1 + sockets / max_sockets_per_address;
      groups.push_back({seat, std::min(size, layout.daemons - seat),
                        fmt::format("127.0.{}.{}", host / 256, host % 256), apart});
    }
    sockets += placement.hosted(seat).size();
  }
  return groups;
}

/// Before the run starts, a journal that cannot be used is bad input.
template <class Read>
auto reading_state(Read read) {
  try {
    return read();
  } catch (const wire::DamagedJournal& error) {
    throw InputError(error.what() + std::string(damage_advice));
  } catch (const wire::JournalError& error) {
    throw InputError(error.what());
  }
}

class SocketRun {
 public:
  SocketRun(const Job& job, const EngineOptions& options, Observer& observer)
      : job_(job),
        options_(options),
        observer_(observer),
        layout_(lay_out(options, job.options.faults, job.network.vertices(),
                        raise_descriptor_limit())) {
    if (options_.mode == Mode::remote) {
      server_ = Server::listen(options_.listen, options_.token.value(), observer);
    } else {
      prepare_launch();
    }
    reading_state([&] {
      open_journal();
      placement_.emplace(job.network, layout_.daemons, journal_->run().seats);
      if (launcher_) groups_ = form_groups(options.mode, layout_, *placement_);
      const ControlOptions control{options.mode == Mode::remote, options.timeout,
                                   options.join_timeout, options.mode != Mode::remote};
      controller_.emplace(job, control, *placement_, *journal_, *server_, observer, server_->now());
    });
  }

  RunResult run() {
    if (!launcher_) observer_.note("listening on " + server_->address());
    server_->serve(*controller_, [this] { supervise(); });
    RunResult result = controller_->finish();
    result.stats.rejected_connections += server_->rejected_connections();
    const bool planned =
        result.outcome == Outcome::finished || result.outcome == Outcome::round_limit;
    if (planned || !launcher_) server_->linger();
    if (planned && launcher_) launcher_->await_departure();
    if (controller_->found_damage()) throw wire::DamagedJournal(result.reason);
    if (controller_->packets_went_missing()) result.reason += flow_table_advice();
    return result;
  }

 private:
  void prepare_launch() {
    journal_dir_ = options_.state_dir;
    if (journal_dir_.empty() && job_.options.faults.has(FaultEvent::Kind::crash)) {
      journal_dir_ = scratch_.emplace().path();
    }
    const wire::Token token = wire::Token::random();
    server_ = Server::listen_locally(token, observer_);
    std::vector<std::string> command = options_.daemon_command;
    std::ranges::copy(options_.program_arguments, std::back_inserter(command));
    const LaunchOrders orders{server_->address(), token, journal_dir_};
    launcher_ = layout_.daemons_per_process == 0 ? thread_launcher(orders, job_.entry)
                                                 : process_launcher(orders, command);
  }

  void open_journal() {
    const bool is_small = job_.network.graph().edges.size() <= most_edges_to_partition_locally;
    RunJournal::Options options{layout_.daemons, !launcher_ || is_small, options_.resume};
    if (options_.state_dir.empty()) {
      journal_.emplace(job_, options, nullptr, observer_);
      return;
    }
    const daemon::StateFolder folder(options_.state_dir);
    options.keep = [&](std::uint64_t run) { return folder.keep_coordinator_journal(run); };
    journal_.emplace(job_, options, folder.coordinator_journal(), observer_);
    if (journal_->replaced_run()) folder.remove_daemon_journals(*journal_->replaced_run());
  }

  void supervise() {
    if (!launcher_) return;
    for (const DaemonExit& ended : launcher_->exits()) handle(ended);
    while (controller_->running() && started_ < groups_.size() &&
           groups_[started_].first < controller_->daemons_joined() + max_starting_daemons) {
      start(groups_[started_++]);
    }
  }

  void handle(const DaemonExit& ended) {
    const wire::Seat seat = ended.group.first;
    if (!ended.worth_restarting || !controller_->wants_back(seat)) {
      controller_->lost(seat, ended.how, server_->now());
    } else if (journal_dir_.empty()) {
      controller_->lost(seat, ended.how + " (--state-dir would have let it restart)",
                        server_->now());
    } else {
      observer_.fault(fmt::format("{} {}; restarting it", placement_->label(seat), ended.how));
      start(ended.group);
    }
  }

  void start(const DaemonGroup& group) {
    try {
      launcher_->start(group);
    } catch (const std::system_error& error) {
      const bool too_many = error.code() == std::errc::resource_unavailable_try_again;
      controller_->lost(group.first,
                        fmt::format("could not be started: {}{}", error.code().message(),
                                    too_many ? " (raise `ulimit -u`, or use --mode pooled)" : ""),
                        server_->now());
    }
  }

  const Job& job_;
  const EngineOptions& options_;
  Observer& observer_;
  Layout layout_;
  std::optional<Placement> placement_;
  std::string journal_dir_;
  std::vector<DaemonGroup> groups_;
  std::size_t started_ = 0;
  // Destroyed from the bottom up: connections close, then daemons end, then their journals go.
  std::optional<ScratchFolder> scratch_;
  std::optional<RunJournal> journal_;
  std::unique_ptr<Launcher> launcher_;
  std::unique_ptr<Server> server_;
  std::optional<Controller> controller_;
};

}  // namespace

RunResult run_on_sockets(const Job& job, const EngineOptions& options, Observer& observer) {
  return SocketRun(job, options, observer).run();
}

std::optional<std::string> algorithm_to_resume(const std::string& state_dir) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(state_dir, ignored)) return {};
  return reading_state([&]() -> std::optional<std::string> {
    const daemon::StateFolder folder(state_dir);
    if (!folder.has_coordinator_journal()) return {};
    return journaled_algorithm(folder.coordinator_journal());
  });
}

}  // namespace chromesh::coordinator
