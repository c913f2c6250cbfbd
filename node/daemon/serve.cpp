#include "chromesh/node/daemon/serve.hpp"

#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "chromesh/node/daemon/alarm.hpp"
#include "chromesh/node/daemon/connection.hpp"
#include "chromesh/node/daemon/state_folder.hpp"
#include "chromesh/node/daemon/vertex_sockets.hpp"

#include <asio/connect.hpp>

namespace chromesh::daemon {
namespace {

using namespace std::chrono_literals;
using asio::ip::tcp;

constexpr Micros stop_check_interval = 100ms;
constexpr Micros max_joining_time = 10s;
constexpr Micros max_retry_interval = 1s;
constexpr Micros max_parting_time = 2s;

class SocketDaemon final : public Environment {
 public:
  SocketDaemon(const ServeOptions& options, const std::vector<AlgorithmEntry>& algorithms)
      : options_(options),
        sockets_(io_,
                 [this](Local vertex, wire::ByteView bytes) {
                   daemon_.receive(vertex, bytes, clock_now());
                 }),
        daemon_(*this, algorithms, options.seat) {
    if (!options.state_dir.empty()) state_.emplace(options.state_dir);
  }

  Ending run() {
    Micros lost_at = clock_now();
    Micros retry_interval = 20ms;
    std::string last_trouble;
    while (true) {
      const Connection::Closure closure = attend();
      if (daemon_.ending()) return *daemon_.ending();
      if (stopped()) return {Ending::Kind::unfinished, "stopped by a signal"};
      const std::string where = options_.local_socket.empty()
                                    ? "the coordinator at " + options_.coordinator.text()
                                    : "the coordinator";
      if (closure.wrong_token) {
        return {Ending::Kind::refused, "wrong token: " + where + " holds another", true};
      }
      const std::string trouble =
          fmt::format("{} {}: {}", secured_ ? "lost" : "cannot reach", where, closure.reason);
      if (options_.supervised) return {Ending::Kind::unfinished, trouble};
      if (secured_) {
        lost_at = clock_now();
        retry_interval = 20ms;
      }
      if (clock_now() - lost_at >= options_.patience) {
        return {Ending::Kind::unfinished, "gave up: " + trouble, true};
      }
      if (std::exchange(last_trouble, trouble) != trouble) log(trouble + "; trying again");
      work_until(clock_now() + retry_interval, [] { return false; });
      retry_interval = std::min(2 * retry_interval, max_retry_interval);
    }
  }

 private:
  bool stopped() const { return options_.stop != nullptr && options_.stop->load(); }

  /// One connection, from the first attempt to its end.
  Connection::Closure attend() {
    secured_ = false;
    closure_.reset();
    const Micros deadline = options_.supervised ? wire::forever : clock_now() + max_joining_time;
    try {
      connect(deadline);
    } catch (const std::system_error& error) {
      return {error.code().message()};
    }
    work_until(deadline, [&] { return secured_ || closure_; });
    if (secured_) work_until(wire::forever, [&] { return daemon_.ending() || closure_; });

    connection_->finish();
    if (secured_) work_until(clock_now() + max_parting_time, [&] { return closure_.has_value(); });
    Connection::Closure closure = closure_.value_or(Connection::Closure{"no answer"});
    connection_->abort();
    while (!closure_) io_.run_one();
    connection_.reset();
    daemon_.disconnected();
    return closure;
  }

  ControlSocket dial(Micros deadline) {
    if (!options_.local_socket.empty()) {
      ControlSocket socket(io_);
      open_local(socket);
      // This waits only while the coordinator's backlog is full. Asio's other call would not.
      socket.connect(local_endpoint(options_.local_socket));
      local_address_ = asio::ip::address_v4::loopback();
      return socket;
    }
    tcp::socket socket(io_);
    std::optional<std::error_code> result;
    asio::async_connect(socket, resolve(options_.coordinator.host, options_.coordinator.port),
                        [&](std::error_code error, const tcp::endpoint&) { result = error; });
    work_until(deadline, [&] { return result.has_value(); });
    if (!result) {
      socket.close();
      while (!result) io_.run_one();
      result = asio::error::timed_out;
    }
    if (*result) throw std::system_error(*result);
    local_address_ = socket.local_endpoint().address();
    return socket;
  }

  void connect(Micros deadline) {
    connection_ = std::make_shared<Connection>(
        dial(deadline), *options_.tls,
        Connection::Handlers{[this] { secured_ = true; },
                             [this](wire::ByteView bytes) { obey(bytes); },
                             [this](const Connection::Closure& closure) { closure_ = closure; }});
    connection_->start();
  }

  void obey(wire::ByteView bytes) {
    order_ = wire::decode_next_order(bytes, std::move(order_));
    connection_->release_message();
    daemon_.obey(order_, clock_now());
    if (!std::holds_alternative<wire::Open>(order_)) order_ = {};
  }

  std::vector<tcp::endpoint> resolve(const std::string& host, std::uint16_t port) {
    std::error_code is_a_name;
    const asio::ip::address address = asio::ip::make_address(host, is_a_name);
    if (!is_a_name) return {{address, port}};
    const auto found =
        tcp::resolver(io_).resolve(host, std::to_string(port), tcp::resolver::numeric_service);
    return {found.begin(), found.end()};
  }

  /// Serves neighbors and the coordinator until the condition holds, time is up or we must stop.
  template <class Condition>
  void work_until(Micros deadline, Condition done) {
    for (Micros now = clock_now(); now < deadline && !done() && !stopped();) {
      // A supervised daemon is stopped through its connection, and thousands must not keep waking.
      const Micros check = options_.supervised ? wire::forever : now + stop_check_interval;
      alarm_.set(std::min({deadline, daemon_.next_due(), check}));
      sockets_.flush();
      if (!await_order()) io_.run_one();
      now = clock_now();
      if (daemon_.next_due() <= now) {
        // What looks overdue may be lying in a socket.
        for (std::size_t left = 2 * sockets_.size() + 8; left > 0 && io_.poll_one() > 0;) --left;
        now = clock_now();
      }
      daemon_.advance(now);
    }
  }

  /// After a report, waits for the next order alone. Otherwise the neighbors' datagrams would wake
  /// the daemon before it can use them, and waking is the larger part of what a round costs.
  bool await_order() {
    if (!std::exchange(has_reported_, false) || !connection_ || !daemon_.can_defer_datagrams() ||
        !connection_->await_input()) {
      return false;
    }
    if (sockets_.size() > 0) sockets_.drain(0);
    return true;
  }

  asio::ip::address address_of(const std::string& host, std::string_view option) {
    try {
      const std::vector<tcp::endpoint> found = resolve(host, 0);
      const auto alike = std::ranges::find(found, local_address_.is_v4(), [](const auto& endpoint) {
        return endpoint.address().is_v4();
      });
      return (alike != found.end() ? *alike : found.at(0)).address();
    } catch (const std::system_error& error) {
      throw std::runtime_error(fmt::format("{} {}: {}", option, host, error.code().message()));
    }
  }

  std::vector<wire::Endpoint> open_sockets(const wire::Assignment& assignment) override {
    asio::ip::address bind = local_address_;
    asio::ip::address advertised = local_address_;
    if (!options_.advertise.empty()) {
      advertised = address_of(options_.advertise, "--advertise");
      bind = tcp::endpoint(advertised.is_v4() ? tcp::v4() : tcp::v6(), 0).address();
    }
    if (!options_.bind.empty()) {
      bind = address_of(options_.bind, "--bind");
      if (options_.advertise.empty() && !bind.is_unspecified()) advertised = bind;
    }
    return sockets_.open(assignment, bind, options_.first_port, advertised);
  }

  void transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes) override {
    sockets_.transmit(from, to, bytes);
  }

  Micros now() const override { return clock_now(); }

  void reply(const wire::Reply& reply) override {
    sockets_.flush();
    has_reported_ = std::holds_alternative<wire::Report>(reply);
    if (connection_) connection_->send(reply);
  }

  std::optional<KeptJournal> find_journal(std::uint64_t run,
                                          std::optional<wire::Seat> seat) override {
    return state_ ? state_->find_daemon_journal(run, seat) : std::nullopt;
  }

  std::unique_ptr<wire::Storage> create_journal(std::uint64_t run, wire::Seat seat) override {
    return state_ ? state_->daemon_journal(run, seat) : nullptr;
  }

  std::unique_ptr<wire::Storage> create_temporary_file() override {
    return temporary_file(options_.state_dir);
  }

  void crash() override {
    sockets_.flush();
    std::raise(SIGKILL);
    // A container's first process is immune to its own SIGKILL.
    std::_Exit(128 + SIGKILL);
  }

  void pause(Micros duration) override {
    sockets_.flush();
    const Micros start = clock_now();
    for (Micros left = duration; left > 0us && !stopped();
         left = duration - (clock_now() - start)) {
      std::this_thread::sleep_for(std::min(left, stop_check_interval));
    }
  }

  void log(const std::string& line) override {
    if (options_.log) options_.log(line);
  }

  const ServeOptions& options_;
  asio::io_context io_{1};
  asio::executor_work_guard<asio::io_context::executor_type> work_{io_.get_executor()};
  Alarm alarm_{io_};
  VertexSockets sockets_;
  std::optional<StateFolder> state_;
  Daemon daemon_;
  std::shared_ptr<Connection> connection_;
  /// The last, if it opened a round. It is kept for its memory.
  wire::Order order_;
  asio::ip::address local_address_;
  bool secured_ = false;
  bool has_reported_ = false;
  std::optional<Connection::Closure> closure_;
};

}  // namespace

Ending serve(const ServeOptions& options, const std::vector<AlgorithmEntry>& algorithms) {
  try {
    return SocketDaemon(options, algorithms).run();
  } catch (const std::exception& error) {
    return {Ending::Kind::unfinished, error.what(), true};
  }
}

}  // namespace chromesh::daemon
