#include "chromesh/coordinator/tools/audit/recording.hpp"

#include <fmt/format.h>

namespace chromesh::coordinator {

Recording::Recording(std::uint32_t vertices) : is_watched_(vertices, true), transcripts_(vertices) {
  watched_.reserve(vertices);
  for (std::uint32_t id = 0; id < vertices; ++id) watched_.push_back(VertexId{id});
}

void Recording::narrow(std::vector<VertexId> watched) {
  watched_ = std::move(watched);
  is_watched_.assign(is_watched_.size(), false);
  for (const VertexId vertex : watched_) is_watched_[raw(vertex)] = true;
}

void Recording::message(const MessageKey& key, const Bits& bits) {
  const Network& network = job_->network;
  const auto object = [&](const std::string& what) {
    if (violation.empty()) violation = fmt::format("{}: {}", job_->label(key.round), what);
  };
  ++messages;
  largest_bits = std::max(largest_bits, bits.size());
  if (raw(key.port) >= network.degree(key.vertex)) {
    return object(fmt::format("vertex {} sent on port {}, which is no link",
                              network.label(key.vertex), raw(key.port)));
  }
  const FarEnd far = network.far_ends(key.vertex)[raw(key.port)];
  if (key.round != last_.round || key.vertex != last_.vertex) ports_used_.clear();
  last_ = key;
  if (!ports_used_.insert(key.port).second) {
    object(fmt::format("link {} carried two messages", network.label(key.vertex, far.vertex)));
  }
  if (bits.size() > job_->parameters.cap_bits) {
    object(fmt::format("link {} carried {} bits, above the cap of {}",
                       network.label(key.vertex, far.vertex), bits.size(),
                       job_->parameters.cap_bits));
  }

  if (is_watched_[raw(key.vertex)])
    transcripts_[raw(key.vertex)].sent.add({key.round, {}, key.port}, bits);
  if (is_watched_[raw(far.vertex)])
    transcripts_[raw(far.vertex)].received.add({key.round, {}, far.port}, bits);
}

std::vector<LoggedMessage> messages_through(const MessageLog& log, Round last) {
  std::vector<LoggedMessage> messages = log.sorted();
  std::erase_if(messages, [&](const LoggedMessage& message) { return message.key.round > last; });
  return messages;
}

std::optional<MessageDifference> first_difference(const Job& job,
                                                  std::span<const LoggedMessage> expected,
                                                  std::span<const LoggedMessage> actual) {
  const auto [wanted, found] = std::ranges::mismatch(expected, actual);
  const bool has_wanted = wanted != expected.end();
  const bool has_found = found != actual.end();
  if (!has_wanted && !has_found) return std::nullopt;
  const bool is_extra = !has_wanted || (has_found && found->key < wanted->key);
  const MessageKey& key = is_extra ? found->key : wanted->key;
  const std::string_view what = is_extra                         ? "an extra message"
                                : has_found && found->key == key ? "other bits"
                                                                 : "no message";
  return MessageDifference{
      key.round, fmt::format("{} on port {} in {}", what, raw(key.port), job.label(key.round))};
}

}  // namespace chromesh::coordinator
