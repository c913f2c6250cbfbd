#include "chromesh/coordinator/engines/sockets/status_query.hpp"

#include <fmt/format.h>

#include "chromesh/node/daemon/connection.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/errors.hpp"

#include <asio/connect.hpp>
#include <asio/io_context.hpp>

namespace chromesh::coordinator {

wire::Status query_status(const wire::HostPort& coordinator, const wire::Token& token,
                          wire::Micros patience) {
  using asio::ip::tcp;
  using daemon::Connection;
  const std::string where = "the coordinator at " + coordinator.text();
  const wire::TlsContext tls(wire::TlsContext::Role::daemon, token);
  asio::io_context io;
  std::shared_ptr<Connection> connection;
  std::optional<wire::Status> status;
  std::optional<Connection::Closure> closure;

  const auto hear = [&](wire::ByteView bytes) {
    wire::Order order = wire::decode_order(bytes);
    if (auto* answer = std::get_if<wire::Status>(&order)) status = std::move(*answer);
    const auto* greeting = std::get_if<wire::Greeting>(&order);
    if (greeting == nullptr) return;
    if (greeting->protocol != wire::protocol_version) {
      throw InputError(fmt::format("{} speaks protocol {}, and this program {}", where,
                                   greeting->protocol, wire::protocol_version));
    }
    connection->send(wire::Reply(wire::StatusRequest{}));
  };

  std::error_code unresolved;
  const auto endpoints =
      tcp::resolver(io).resolve(coordinator.host, std::to_string(coordinator.port),
                                tcp::resolver::numeric_service, unresolved);
  if (unresolved) closure = {unresolved.message()};
  tcp::socket socket(io);
  asio::async_connect(socket, endpoints, [&](std::error_code error, const tcp::endpoint&) {
    if (error) {
      closure = {error.message()};
      return;
    }
    connection = std::make_shared<Connection>(
        std::move(socket), tls,
        Connection::Handlers{[] {}, hear, [&](const Connection::Closure& why) { closure = why; }});
    connection->start();
  });
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!status && !closure && io.run_one_until(deadline) > 0) continue;

  if (status) return *status;
  if (closure && closure->wrong_token) throw InputError("wrong token: " + where + " holds another");
  throw std::runtime_error(
      fmt::format("cannot reach {}: {}", where, closure ? closure->reason : "no answer"));
}

}  // namespace chromesh::coordinator
