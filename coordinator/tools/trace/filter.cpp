#include "chromesh/coordinator/tools/trace/filter.hpp"

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {
namespace {

bool any_link(const TraceEntry& entry, const auto& holds) {
  if (entry.change != nullptr) return std::ranges::any_of(entry.change->links, holds);
  return holds(wire::TracedLink{entry.message->sender, entry.message->receiver});
}

}  // namespace

void TraceFilter::bind(const TraceReader& trace) {
  const auto has = [&](const std::string& name) {
    return std::ranges::find(trace.vertices(), name, &wire::TracedVertex::name) !=
           trace.vertices().end();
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
  return any_link(entry, [&](wire::TracedLink link) {
    return std::minmax(trace.name(link.source), trace.name(link.target)) ==
           std::minmax(ends_.first, ends_.second);
  });
}

bool TraceFilter::at_vertex(const TraceReader& trace, const TraceEntry& entry) const {
  const auto is_it = [&](VertexId vertex) { return trace.name(vertex) == *query_.vertex; };
  if (entry.change != nullptr && entry.change->is_of_vertex() && is_it(entry.change->vertex))
    return true;
  return any_link(entry,
                  [&](wire::TracedLink link) { return is_it(link.source) || is_it(link.target); });
}

bool TraceFilter::passes(const TraceReader& trace, const TraceEntry& entry) const {
  const bool everywhere =
      entry.change != nullptr && entry.change->kind == wire::TraceChange::Kind::restart;
  const std::string& round = entry.round.number;
  return (everywhere || !query_.vertex || at_vertex(trace, entry)) &&
         (everywhere || !query_.link || on_link(trace, entry)) &&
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
  if (query_.link && !link_seen_) {
    throw InputError("--link: no message passed between " + quote(ends_.first) + " and " +
                     quote(ends_.second) + ": they are not neighbors, or their link was silent");
  }
  if (query_.stage && !stages_seen_.empty()) choose(*query_.stage, stages_seen_, "stage");
}

}  // namespace chromesh::coordinator
