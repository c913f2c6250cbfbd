#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/core/stats.hpp"
#include "chromesh/protocol/control.hpp"
#include "chromesh/protocol/message_log.hpp"

namespace chromesh::coordinator {

/// One active round, once every vertex in it has reported.
struct RoundRecord : Traffic {
  Round round;
  std::string_view stage;
  /// On the daemon that reported last. The simulator has none.
  std::optional<Last> last;
};

/// Watches a run, on the thread that called run(). Nothing that it does reaches a program.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called first. The job lasts at least until the run ends.
  virtual void begin(const Job& /*job*/) {}

  virtual void round(const RoundRecord& /*record*/) {}

  // The next two come by round, then by vertex, and then in the program's order: from the
  // simulator at once, and from daemons after the last round.

  /// Every event, if it wants them. The stats count them in any case.
  virtual bool wants_events() const { return false; }
  virtual void event(Round /*round*/, VertexId /*vertex*/, const Event& /*event*/) {}
  /// Every message, with JobOptions::record_messages.
  virtual void message(const MessageKey& /*key*/, const Bits& /*bits*/) {}

  /// Every few seconds of a run on remote daemons, whether or not it gets on.
  virtual void status(const wire::Status& /*status*/) {}

  /// One line of news, such as that a daemon joined, left or is missing.
  virtual void note(const std::string& /*line*/) {}

  /// One line that the user should see even in a quiet run.
  virtual void warning(const std::string& line) { note("warning: " + line); }

  /// One line about a fault that fired, or a daemon that died.
  virtual void fault(const std::string& line) { note(line); }
};

/// Passes on a round's events and messages, which are in order of vertex.
inline void show(Round round, const wire::LogEntry& log, Observer& observer) {
  for (const auto& [vertex, event] : log.events) observer.event(round, vertex, event);
  for (const auto& [end, payload] : log.messages)
    observer.message({round, end.vertex, end.port}, payload);
}

/// Passes everything on to several observers, which must outlive it, in the order added.
class Observers final : public Observer {
 public:
  Observers(std::initializer_list<Observer*> all = {}) : all_(all) {}
  void add(Observer& observer) { all_.push_back(&observer); }

  void begin(const Job& job) override { tell(&Observer::begin, job); }
  bool wants_events() const override { return std::ranges::any_of(all_, &Observer::wants_events); }
  void event(Round round, VertexId vertex, const Event& event) override {
    tell(&Observer::event, round, vertex, event);
  }
  void round(const RoundRecord& record) override { tell(&Observer::round, record); }
  void message(const MessageKey& key, const Bits& bits) override {
    tell(&Observer::message, key, bits);
  }
  void status(const wire::Status& status) override { tell(&Observer::status, status); }
  void note(const std::string& line) override { tell(&Observer::note, line); }
  void warning(const std::string& line) override { tell(&Observer::warning, line); }
  void fault(const std::string& line) override { tell(&Observer::fault, line); }

 private:
  void tell(auto method, const auto&... arguments) {
    for (Observer* each : all_) (each->*method)(arguments...);
  }

  std::vector<Observer*> all_;
};

}  // namespace chromesh::coordinator
