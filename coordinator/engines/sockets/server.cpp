#include "chromesh/coordinator/engines/sockets/server.hpp"

#include <fmt/format.h>

#include "chromesh/node/daemon/alarm.hpp"
#include "chromesh/node/daemon/connection.hpp"

#include <asio/io_context.hpp>
#include <asio/ip/v6_only.hpp>
#include <asio/steady_timer.hpp>

namespace chromesh::coordinator {
namespace {

using namespace std::chrono_literals;
using asio::ip::tcp;
using daemon::Connection;
using wire::Micros;

constexpr Micros max_linger = 1s;
/// A connection that has not introduced itself is dropped after this long, or sooner if too many
/// others have not either.
constexpr Micros max_idle_time = 10s;
constexpr std::size_t max_strangers = 1024;
constexpr std::uint64_t max_logged_rejections = 20;

class AsioServer final : public Server {
 public:
  AsioServer(const wire::Token& token, Observer& observer)
      : observer_(observer), tls_(wire::TlsContext::Role::coordinator, token) {}

  void listen_on(const wire::HostPort& address) {
    const tcp::endpoint endpoint =
        *tcp::resolver(io_)
             .resolve(address.host, std::to_string(address.port), tcp::resolver::numeric_service)
             .begin();
    acceptor_.open(endpoint.protocol());
    acceptor_.set_option(tcp::acceptor::reuse_address(true));
    if (endpoint.address().is_v6()) acceptor_.set_option(asio::ip::v6_only(false));
    acceptor_.bind(endpoint);
    acceptor_.listen();
    address_ = text_of(acceptor_.local_endpoint());
  }

  void listen_on_new_name() {
    address_ = "chromesh-" + wire::Token::random().text().substr(0, 16);
    daemon::open_local(acceptor_);
    acceptor_.bind(daemon::local_endpoint(address_));
    acceptor_.listen();
  }

  std::string address() const override { return address_; }
  Micros now() const override { return daemon::clock_now(); }

  void serve(Controller& controller, const std::function<void()>& supervise) override {
    controller_ = &controller;
    while (!controller.done()) {
      if (!accepting_) accept();
      drop_idle_strangers();
      supervise();
      controller.tick(now());

      ticked_ = false;
      ticker_.expires_after(controller.tick_interval());
      ticker_.async_wait([this](std::error_code cancelled) { ticked_ = ticked_ || !cancelled; });
      while (!ticked_ && !controller.done()) work();
    }
    acceptor_.close();
    while (!strangers_.empty()) reject(strangers_.begin()->first, "it was idle until the end");
  }

  void linger() override {
    const std::chrono::steady_clock::time_point deadline(now() + max_linger);
    while (!peers_.empty() && io_.run_one_until(deadline) > 0) continue;
  }

  std::uint64_t rejected_connections() const override { return rejected_; }

  void send(ConnectionId id, const wire::Order& order) override {
    const auto peer = peers_.find(id);
    if (peer != peers_.end()) peer->second.connection->send(order);
  }

  void hang_up(ConnectionId id) override {
    const auto peer = peers_.find(id);
    if (peer != peers_.end()) peer->second.connection->finish();
  }

  std::string origin(ConnectionId id) const override {
    const auto peer = peers_.find(id);
    return peer != peers_.end() ? peer->second.from : "";
  }

 private:
  struct Peer {
    std::shared_ptr<Connection> connection;
    std::string from;
  };

  /// Empty for a local one.
  static std::string text_of(const daemon::ControlEndpoint& endpoint) {
    const std::optional<tcp::endpoint> far = daemon::as_tcp(endpoint);
    return far ? wire::HostPort{far->address().to_string(), far->port()}.text() : "";
  }

  /// Takes one event, or releases one delayed message.
  void work() {
    const Micros due = controller_->next_release();
    if (due != wire::forever && due <= now()) {
      // A reply's delay starts when it is read, which must not wait for a long series of these.
      for (int left = 8; left > 0 && io_.poll_one() > 0;) --left;
      return controller_->release(now());
    }
    alarm_.set(due);
    io_.run_one();
  }

  void accept() {
    accepting_ = true;
    acceptor_.async_accept(caller_, [this](std::error_code error, daemon::ControlSocket socket) {
      if (!acceptor_.is_open()) return;
      const bool starved = error == asio::error::no_descriptors && !strangers_.empty();
      if (starved || strangers_.size() >= max_strangers) {
        reject(strangers_.begin()->first, "too many connections were idle");
      }
      if (!error) welcome(std::move(socket));
      // Any other error would come back at once, so the next try waits for the next tick.
      accepting_ = false;
      if (!error || starved) accept();
    });
  }

  void welcome(daemon::ControlSocket socket) {
    const ConnectionId id{++connections_};
    auto connection = std::make_shared<Connection>(
        std::move(socket), tls_,
        Connection::Handlers{[this, id] { controller_->connected(id); },
                             [this, id](wire::ByteView bytes) { pass_on(id, bytes); },
                             [this, id](const Connection::Closure& why) { closed(id, why); }});
    peers_.emplace(id, Peer{connection, text_of(caller_)});
    strangers_.emplace(id, now());
    connection->start();
  }

  void pass_on(ConnectionId id, wire::ByteView bytes) {
    wire::Reply reply = wire::decode_reply(bytes);
    strangers_.erase(id);
    controller_->received(id, std::move(reply), now());
  }

  void closed(ConnectionId id, const Connection::Closure& closure) {
    if (strangers_.contains(id)) reject(id, closure.wrong_token ? "wrong token" : closure.reason);
    peers_.erase(id);
    controller_->disconnected(id, closure.reason, now());
    ticked_ = true;
  }

  void drop_idle_strangers() {
    while (!strangers_.empty() && now() - strangers_.begin()->second > max_idle_time) {
      reject(strangers_.begin()->first, "it was idle");
    }
  }

  void reject(ConnectionId id, const std::string& reason) {
    strangers_.erase(id);
    const Peer& peer = peers_.at(id);
    peer.connection->abort();
    if (++rejected_ > max_logged_rejections) return;
    observer_.note(fmt::format(
        "dropped a connection from {}: {}{}", peer.from.empty() ? "this machine" : peer.from,
        reason, rejected_ == max_logged_rejections ? " (more are only counted)" : ""));
  }

  Observer& observer_;
  wire::TlsContext tls_;
  asio::io_context io_{1};
  asio::basic_socket_acceptor<asio::generic::stream_protocol> acceptor_{io_};
  std::string address_;
  daemon::ControlEndpoint caller_;
  bool accepting_ = false;
  asio::steady_timer ticker_{io_};
  daemon::Alarm alarm_{io_};
  bool ticked_ = false;
  Controller* controller_ = nullptr;
  std::unordered_map<ConnectionId, Peer> peers_;
  /// When each connection came that has yet to send a message, oldest first.
  std::map<ConnectionId, Micros> strangers_;
  std::uint64_t connections_ = 0;
  std::uint64_t rejected_ = 0;
};

}  // namespace

std::unique_ptr<Server> Server::listen(const wire::HostPort& address, const wire::Token& token,
                                       Observer& observer) {
  try {
    auto server = std::make_unique<AsioServer>(token, observer);
    server->listen_on(address);
    return server;
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("cannot listen on {}: {}", address.text(), error.code().message()));
  }
}

std::unique_ptr<Server> Server::listen_locally(const wire::Token& token, Observer& observer) {
  try {
    auto server = std::make_unique<AsioServer>(token, observer);
    server->listen_on_new_name();
    return server;
  } catch (const std::system_error& error) {
    throw InputError("cannot listen on a Unix socket: " + error.code().message());
  }
}

}  // namespace chromesh::coordinator
