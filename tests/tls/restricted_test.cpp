// The control channel on systems whose policy, such as FIPS, takes algorithms out of OpenSSL.
#include <openssl/core_names.h>
#include <openssl/err.h>
#include <openssl/provider.h>
#include <openssl/ssl.h>

#include <set>

#include "chromesh/protocol/secure_channel.hpp"
#include "support/catch.hpp"

namespace chromesh::wire {
namespace {

using Names = std::set<std::string>;

/// An OpenSSL whose only provider is the default one, less some groups.
class System {
 public:
  explicit System(Names hidden) : hidden_(std::move(hidden)) {
    REQUIRE(OSSL_PROVIDER_add_builtin(library_.get(), "restricted", start) == 1);
    provider_.reset(OSSL_PROVIDER_load(library_.get(), "restricted"));
    REQUIRE(provider_ != nullptr);
  }

  void demand(const char* properties) const {
    REQUIRE(EVP_set_default_properties(library_.get(), properties) == 1);
  }

  bool takes(const char* groups) const {
    const InUse in_use(*this);
    const std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> context(SSL_CTX_new(TLS_method()),
                                                               SSL_CTX_free);
    REQUIRE(context != nullptr);
    const bool taken = SSL_CTX_set1_groups_list(context.get(), groups) == 1;
    ERR_clear_error();
    return taken;
  }

  std::unique_ptr<TlsContext> context(TlsContext::Role role, const Token& token) const {
    const InUse in_use(*this);
    return std::make_unique<TlsContext>(role, token);
  }

 private:
  struct InUse {
    explicit InUse(const System& system)
        : before(OSSL_LIB_CTX_set0_default(system.library_.get())) {
      current = &system;
    }
    ~InUse() { OSSL_LIB_CTX_set0_default(before); }
    OSSL_LIB_CTX* before;
  };

  static OSSL_PROVIDER* whole() {
    static OSSL_PROVIDER* const provider = OSSL_PROVIDER_load(nullptr, "default");
    return provider;
  }

  static const OSSL_ALGORITHM* algorithms(void* /*context*/, int operation, int* no_cache) {
    return OSSL_PROVIDER_query_operation(whole(), operation, no_cache);
  }

  static int capabilities(void* /*context*/, const char* kind, OSSL_CALLBACK* note,
                          void* argument) {
    std::pair caller(note, argument);
    const auto filter = [](const OSSL_PARAM* entry, void* held) {
      const OSSL_PARAM* name = OSSL_PARAM_locate_const(entry, OSSL_CAPABILITY_TLS_GROUP_ALG);
      if (name != nullptr && current->hidden_.contains(static_cast<char*>(name->data))) return 1;
      const auto& [call, with] = *static_cast<std::pair<OSSL_CALLBACK*, void*>*>(held);
      return call(entry, with);
    };
    return OSSL_PROVIDER_get_capabilities(whole(), kind, filter, &caller);
  }

  static int start(const OSSL_CORE_HANDLE* /*core*/, const OSSL_DISPATCH* /*in*/,
                   const OSSL_DISPATCH** out, void** context) {
    static const std::array<OSSL_DISPATCH, 3> functions{
        {{OSSL_FUNC_PROVIDER_QUERY_OPERATION, reinterpret_cast<void (*)()>(algorithms)},
         {OSSL_FUNC_PROVIDER_GET_CAPABILITIES, reinterpret_cast<void (*)()>(capabilities)},
         {0, nullptr}}};
    *out = functions.data();
    *context = OSSL_PROVIDER_get0_provider_ctx(whole());
    return 1;
  }

  static inline const System* current = nullptr;
  Names hidden_;
  std::unique_ptr<OSSL_LIB_CTX, void (*)(OSSL_LIB_CTX*)> library_{OSSL_LIB_CTX_new(),
                                                                  OSSL_LIB_CTX_free};
  std::unique_ptr<OSSL_PROVIDER, int (*)(OSSL_PROVIDER*)> provider_{nullptr, OSSL_PROVIDER_unload};
};

void carry(SecureChannel& from, SecureChannel& to) {
  const Bytes flight(from.output().begin(), from.output().end());
  from.drop_output(flight.size());
  to.feed(flight);
}

/// Sends a message from a daemon to a coordinator, and counts the handshake's round trips.
int converse(const System& daemon, const System& coordinator) {
  const Token token = Token::random();
  const auto caller = daemon.context(TlsContext::Role::daemon, token);
  const auto listener = coordinator.context(TlsContext::Role::coordinator, token);
  SecureChannel client(*caller);
  SecureChannel server(*listener);
  int trips = 0;
  for (; trips < 3 && !client.established(); ++trips) {
    carry(client, server);
    carry(server, client);
  }
  REQUIRE(client.established());
  const Bytes message(10, 'x');
  client.send([&](Bytes& bytes) { append(bytes, message); });
  carry(client, server);
  CHECK(std::ranges::equal(server.next_message().value(), message));
  return trips;
}

TEST_CASE("a system without X25519 talks to its like, and to one that has it") {
  const System plain({});
  const System fips({"X25519"});
  REQUIRE(plain.takes("X25519:P-256"));
  REQUIRE_FALSE(fips.takes("X25519:P-256"));
  CHECK(converse(plain, plain) == 1);
  CHECK(converse(fips, fips) == 1);
  CHECK(converse(fips, plain) == 1);
  // The coordinator asks for another group than the daemon's first.
  CHECK(converse(plain, fips) == 2);
}

TEST_CASE("a system with neither of the preferred groups uses its own") {
  const System odd({"X25519", "EC"});
  REQUIRE_FALSE(odd.takes("P-256"));
  CHECK(converse(odd, odd) == 1);
  CHECK_THROWS_WITH(converse(System({}), odd), Mentions("TLS: no suitable key share"));
}

TEST_CASE("an OpenSSL that cannot do TLS says what failed, and why") {
  const System broken({});
  broken.demand("fips=yes");
  const Token token = Token::random();
  CHECK_THROWS_WITH(broken.context(TlsContext::Role::daemon, token),
                    Mentions("OpenSSL could not set up TLS with this system's configuration: ") &&
                        Mentions("library has no ciphers"));
  CHECK(ERR_peek_error() == 0);
}

}  // namespace
}  // namespace chromesh::wire
