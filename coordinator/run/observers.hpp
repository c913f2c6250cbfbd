#pragma once

#include <vector>

#include "chromesh/coordinator/run/observer.hpp"

namespace chromesh::coordinator {

/// Passes everything on to several observers, which must outlive it, in the order added.
class Observers final : public Observer {
 public:
  void add(Observer& observer) { all_.push_back(&observer); }

  void prepare(const Job& job) override {
    for (Observer* each : all_) each->prepare(job);
  }
  void begin(const Network& network, const Algorithm& algorithm) override {
    for (Observer* each : all_) each->begin(network, algorithm);
  }
  void event(VertexId vertex, const Event& event) override {
    for (Observer* each : all_) each->event(vertex, event);
  }
  void round(const RoundRecord& record) override {
    for (Observer* each : all_) each->round(record);
  }
  void message(const MessageKey& key, const Bits& bits) override {
    for (Observer* each : all_) each->message(key, bits);
  }
  void fault(const std::string& line) override {
    for (Observer* each : all_) each->fault(line);
  }
  void warning(const std::string& line) override {
    for (Observer* each : all_) each->warning(line);
  }
  void note(const std::string& line) override {
    for (Observer* each : all_) each->note(line);
  }

 private:
  std::vector<Observer*> all_;
};

}  // namespace chromesh::coordinator
