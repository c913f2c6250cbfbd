#include "chromesh/coordinator/tools/trace/filter.hpp"

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {

void TraceFilter::bind(const TraceReader& trace) {
  const auto has = [&](const std::string& name) {
    return std::ranges::find(trace.names(), name) != trace.names().end();
  };
  const std::string where = printable(trace.path());
  if (query_.vertex && !has(*query_.vertex)) {
    throw InputError("--vertex: " + where + " has no vertex " + quote(*query_.vertex));
  }
  if (!query_.link) return;
  // A name may hold commas of its own.
  for (std::size_t comma = 0; (comma = query_.link->find(',', comma)) != std::string::npos;
       ++comma) {
    ends_ = {query_.link->substr(0, comma), std::string(trim(query_.link->substr(comma + 1)))};
    if (has(ends_.first) && has(ends_.second)) return;
  }
  throw InputError("--link: " + quote(*query_.link) + " is not two vertices of " + where +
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
  return (!query_.vertex || from == *query_.vertex || to == *query_.vertex) &&
         (!query_.link || on_link(trace, entry)) &&
         (!query_.stage || entry.round.stage == *query_.stage) &&
         !decimal_less(round, query_.first_round) &&
         (query_.last_round.empty() || !decimal_less(query_.last_round, round));
}

std::optional<TraceEntry> TraceFilter::next(TraceReader& trace) {
  while (const std::optional<TraceEntry> entry = trace.next()) {
    if (std::ranges::find(stages_seen_, entry->round.stage) == stages_seen_.end()) {
      stages_seen_.push_back(entry->round.stage);
    }
    if (query_.link && !link_seen_) link_seen_ = on_link(trace, *entry);
    if (passes(trace, *entry)) return entry;
  }
  return std::nullopt;
}

void TraceFilter::check_choices() const {
  // A trace does not list the links.
  if (query_.link && !link_seen_) {
    throw InputError("--link: no message passed between " + quote(ends_.first) + " and " +
                     quote(ends_.second) + ": they are not neighbors, or their link was silent");
  }
  if (query_.stage && !stages_seen_.empty()) choose(*query_.stage, stages_seen_, "stage");
}

}  // namespace chromesh::coordinator
