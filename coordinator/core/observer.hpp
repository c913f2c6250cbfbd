#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/core/job.hpp"
#include "chromesh/coordinator/core/stats.hpp"
#include "chromesh/protocol/message_log.hpp"

namespace chromesh::coordinator {

/// One active round, once every vertex in it has reported.
struct RoundRecord : Traffic {
  Round round;
  std::string_view stage;
  /// The vertex that stepped last, on the daemon that reported last. The simulator has none.
  std::optional<VertexId> slowest;
};

/// Watches a run, on the thread that called run(). Nothing that it does reaches a program.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Called first. The job lasts at least until the run ends.
  virtual void begin(const Job& /*job*/) {}

  /// A round's events come after the round, by vertex ID and then in the order of emission.
  virtual void event(VertexId /*vertex*/, const Event& /*event*/) {}

  /// Follows the round's events.
  virtual void round(const RoundRecord& /*record*/) {}

  /// With JobOptions::record_messages, every message by round and then sender: from the simulator
  /// as it is sent, and from daemons after the last round.
  virtual void message(const MessageKey& /*key*/, const Bits& /*bits*/) {}

  /// One line of news, such as that a daemon joined, left or is missing.
  virtual void note(const std::string& /*line*/) {}

  /// One line that the user should see even in a quiet run.
  virtual void warning(const std::string& line) { note("warning: " + line); }

  /// One line about a fault that fired, or a daemon that died.
  virtual void fault(const std::string& line) { note(line); }
};

/// Passes everything on to several observers, which must outlive it, in the order added.
class Observers final : public Observer {
 public:
  Observers(std::initializer_list<Observer*> all = {}) : all_(all) {}
  void add(Observer& observer) { all_.push_back(&observer); }

  void begin(const Job& job) override { tell(&Observer::begin, job); }
  void event(VertexId vertex, const Event& event) override {
    tell(&Observer::event, vertex, event);
  }
  void round(const RoundRecord& record) override { tell(&Observer::round, record); }
  void message(const MessageKey& key, const Bits& bits) override {
    tell(&Observer::message, key, bits);
  }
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
