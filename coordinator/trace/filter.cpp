#include "chromesh/coordinator/trace/filter.hpp"

#include "chromesh/coordinator/run/job.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

void TraceFilter::add_options(std::vector<Option>& options) {
  using Text = const std::string&;
  const auto set_rounds = [this](Text text) {
    const std::size_t dash = text.find('-');
    first_round_ = round_number(text.substr(0, dash));
    if (dash + 1 == text.size()) return;
    last_round_ = dash == std::string::npos ? first_round_ : round_number(text.substr(dash + 1));
    if (decimal_less(last_round_, first_round_)) throw InputError("the range is empty");
  };
  options.insert(
      options.end(),
      {{"--vertex", "NAME", "Only the messages that this vertex sent or received",
        [this](Text name) { vertex_ = name; }},
       {"--link", "A,B", "Only the messages between these two vertices, either way",
        [this](Text names) { link_ = names; }},
       {"--round", "N", "Only this round, or the rounds N-M, or all from N-", set_rounds},
       {"--stage", "NAME", "Only this stage of the algorithm",
        [this](Text name) { stage_ = name; }}});
}

void TraceFilter::bind(const TraceReader& trace) {
  const auto has = [&](const std::string& name) {
    return std::ranges::find(trace.names(), name) != trace.names().end();
  };
  const std::string where = printable(trace.path());
  if (vertex_ && !has(*vertex_)) {
    throw InputError("--vertex: " + where + " has no vertex " + quote(*vertex_));
  }
  if (!link_) return;
  // A name may hold commas of its own.
  for (std::size_t comma = 0; (comma = link_->find(',', comma)) != std::string::npos; ++comma) {
    ends_ = {link_->substr(0, comma), std::string(trim(link_->substr(comma + 1)))};
    if (has(ends_.first) && has(ends_.second)) return;
  }
  throw InputError("--link: " + quote(*link_) + " is not two vertices of " + where +
                   " with a comma between them");
}

bool TraceFilter::on_link(const TraceReader& trace, const TraceEntry& entry) const {
  return std::minmax(trace.name(entry.message.sender), trace.name(entry.message.receiver)) ==
         std::minmax(ends_.first, ends_.second);
}

bool TraceFilter::passes(const TraceReader& trace, const TraceEntry& entry) const {
  const std::string& from = trace.name(entry.message.sender);
  const std::string& to = trace.name(entry.message.receiver);
  const std::string& round = entry.round.number;
  return (!vertex_ || from == *vertex_ || to == *vertex_) && (!link_ || on_link(trace, entry)) &&
         (!stage_ || entry.round.stage == *stage_) && !decimal_less(round, first_round_) &&
         (last_round_.empty() || !decimal_less(last_round_, round));
}

std::optional<TraceEntry> TraceFilter::next(TraceReader& trace) {
  while (const std::optional<TraceEntry> entry = trace.next()) {
    if (std::ranges::find(stages_seen_, entry->round.stage) == stages_seen_.end()) {
      stages_seen_.push_back(entry->round.stage);
    }
    if (link_ && !link_seen_) link_seen_ = on_link(trace, *entry);
    if (passes(trace, *entry)) return entry;
  }
  return std::nullopt;
}

void TraceFilter::check_choices() const {
  // A trace does not list the links.
  if (link_ && !link_seen_) {
    throw InputError("--link: no message passed between " + quote(ends_.first) + " and " +
                     quote(ends_.second) + ": they are not neighbors, or their link was silent");
  }
  if (stage_ && !stages_seen_.empty()) choose(*stage_, stages_seen_, "stage");
}

}  // namespace chromesh::coordinator
