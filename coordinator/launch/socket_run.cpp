#include "chromesh/coordinator/launch/socket_run.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/launch/flow_table.hpp"
#include "chromesh/coordinator/launch/launcher.hpp"
#include "chromesh/coordinator/launch/layout.hpp"
#include "chromesh/coordinator/launch/scratch_folder.hpp"
#include "chromesh/coordinator/launch/server.hpp"
#include "chromesh/node/daemon/state_folder.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh::coordinator {
namespace {

/// Daemons started but not yet heard from. More would only queue behind each other's handshakes.
constexpr std::uint32_t max_starting_daemons = 128;

std::vector<Crew> form_crews(Mode mode, const Layout& layout, const Placement& placement) {
  std::vector<Crew> crews;
  const bool apart = mode == Mode::process;
  const std::uint32_t size =
      apart ? max_starting_daemons : std::max(layout.daemons_per_process, 1U);
  std::size_t sockets = 0;
  for (wire::Seat seat = 0; seat < layout.daemons; ++seat) {
    if (seat % size == 0) {
      const std::size_t host = 1 + sockets / max_sockets_per_address;
      crews.push_back({seat, std::min(size, layout.daemons - seat),
                       fmt::format("127.0.{}.{}", host / 256, host % 256), apart});
    }
    sockets += placement.hosted(seat).size();
  }
  return crews;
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
  explicit SocketRun(const Job& job)
      : job_(job),
        options_(job.options),
        layout_(lay_out(options_, job.network.vertices(), raise_descriptor_limit())),
        placement_(job.network, layout_.daemons) {
    if (options_.mode == Mode::remote) {
      server_ = Server::listen(options_.listen, options_.token.value(), job.observer);
    } else {
      prepare_launch();
    }
    reading_state([&] {
      open_journal();
      conductor_.emplace(job, placement_, *journal_, *server_, server_->now());
    });
  }

  RunResult run() {
    if (!launcher_) job_.observer.note("listening on " + server_->address().text());
    server_->serve(*conductor_, [this] { supervise(); });
    RunResult result = conductor_->finish();
    result.stats.rejected_connections += server_->rejected_connections();
    const bool planned =
        result.outcome == Outcome::finished || result.outcome == Outcome::round_limit;
    if (planned || !launcher_) server_->linger();
    if (planned && launcher_) launcher_->await_departure();
    if (conductor_->found_damage()) throw wire::DamagedJournal(result.reason);
    if (conductor_->packets_went_missing()) result.reason += flow_table_advice();
    return result;
  }

 private:
  void prepare_launch() {
    journal_dir_ = options_.state_dir;
    if (journal_dir_.empty() && options_.faults.has(FaultEvent::Kind::crash)) {
      journal_dir_ = scratch_.emplace().path();
    }
    const wire::Token token = wire::Token::random();
    server_ = Server::listen({"127.0.0.1", 0}, token, job_.observer);
    const LaunchOrders orders{server_->address(), token, journal_dir_};
    launcher_ = layout_.daemons_per_process == 0
                    ? thread_launcher(orders, job_.entry)
                    : process_launcher(orders, options_.daemon_command);
    crews_ = form_crews(options_.mode, layout_, placement_);
  }

  void open_journal() {
    if (options_.state_dir.empty()) {
      journal_.emplace(job_, layout_.daemons, nullptr);
      return;
    }
    const daemon::StateFolder folder(options_.state_dir);
    journal_.emplace(job_, layout_.daemons, folder.coordinator_journal(),
                     [&](std::uint64_t run) { return folder.keep_coordinator_journal(run); });
    if (journal_->replaced_run()) folder.remove_daemon_journals(*journal_->replaced_run());
  }

  void supervise() {
    if (!launcher_) return;
    for (const Casualty& casualty : launcher_->casualties()) handle(casualty);
    while (conductor_->hopeful() && started_ < crews_.size() &&
           crews_[started_].first < conductor_->daemons_joined() + max_starting_daemons) {
      start(crews_[started_++]);
    }
  }

  void handle(const Casualty& casualty) {
    const wire::Seat seat = casualty.crew.first;
    if (!casualty.worth_restarting || !conductor_->wants_back(seat)) {
      conductor_->lost(seat, casualty.how, server_->now());
    } else if (journal_dir_.empty()) {
      conductor_->lost(seat, casualty.how + " (--state-dir would have let it restart)",
                       server_->now());
    } else {
      job_.observer.fault(
          fmt::format("{} {}; restarting it", placement_.label(seat), casualty.how));
      start(casualty.crew);
    }
  }

  void start(const Crew& crew) {
    try {
      launcher_->start(crew);
    } catch (const std::system_error& error) {
      const bool too_many = error.code() == std::errc::resource_unavailable_try_again;
      conductor_->lost(crew.first,
                       fmt::format("could not be started: {}{}", error.code().message(),
                                   too_many ? " (raise `ulimit -u`, or use --mode pooled)" : ""),
                       server_->now());
    }
  }

  const Job& job_;
  const RunOptions& options_;
  Layout layout_;
  Placement placement_;
  std::string journal_dir_;
  std::vector<Crew> crews_;
  std::size_t started_ = 0;
  // Destroyed from the bottom up: connections close, then daemons end, then their journals go.
  std::optional<ScratchFolder> scratch_;
  std::optional<RunJournal> journal_;
  std::unique_ptr<Launcher> launcher_;
  std::unique_ptr<Server> server_;
  std::optional<Conductor> conductor_;
};

}  // namespace

RunResult run_on_sockets(const Job& job) { return SocketRun(job).run(); }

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
