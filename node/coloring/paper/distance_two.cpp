#include "chromesh/node/coloring/paper/distance_two.hpp"

#include <algorithm>

namespace chromesh::coloring::paper {
namespace {

Polynomials family_of(const SlotContext& context) {
  return context.schedule.shade_plan().family(context.at.repeat);
}

}  // namespace

void DistanceTwoColoring::open(const SlotContext& context) {
  if (context.at.block == Block::hello) {
    context.send_to_all(Hello{context.vertex.id, context.vertex.colors.degree()});
    plan_reduction(context, 0);
  } else if (context.at.part == Part::query) {
    range_ = {0, family_of(context).prime};
    query(context);
    context.plan({Block::shade_linial, context.at.repeat, Part::announce});
  } else if (context.at.part == Part::announce) {
    require(range_.size == 1, "the search for a point ends in time");
    shade_ = family_of(context).reduce(shade_, range_.first);
    context.post_to_all(Shade{shade_});
    plan_reduction(context, context.at.repeat + 1);
  } else {
    answers_.clear();
    awaited_ = neighbor_shades_.size();
    context.post_to_all(ShadeCensus{});
  }
}

void DistanceTwoColoring::plan_reduction(const SlotContext& context,
                                         std::size_t reductions_done) const {
  if (reductions_done < context.schedule.shade_plan().primes.size()) {
    context.plan({Block::shade_linial, reductions_done, Part::query});
  } else if (const std::uint64_t shades = context.schedule.bounds().shades; shade_ >= shades) {
    context.plan({Block::shade_reduction, shade_ - shades});
  }
}

void DistanceTwoColoring::query(const SlotContext& context) {
  answers_.assign(context.schedule.search_parts() - 1, 0);
  awaited_ = neighbor_shades_.size();
  context.post_to_all(ShadeQuery{range_});
}

std::vector<std::uint64_t> DistanceTwoColoring::shades_beyond(Port port) const {
  std::vector<std::uint64_t> shades = neighbor_shades_;
  shades[raw(port)] = shade_;
  return shades;
}

void DistanceTwoColoring::receive(const SlotContext& context, Port from, const Hello& hello) {
  context.vertex.neighbors[raw(from)] = hello.id;
  neighbor_shades_[raw(from)] = raw(hello.id);
}

void DistanceTwoColoring::receive(const SlotContext& /*context*/, Port from, const Shade& record) {
  neighbor_shades_[raw(from)] = record.shade;
}

void DistanceTwoColoring::receive(const SlotContext& context, Port from,
                                  const ShadeQuery& query) const {
  const std::uint64_t parts = context.schedule.search_parts();
  const Polynomials family = family_of(context);
  ShadeCount count{std::vector<std::uint64_t>(parts - 1)};
  for (const std::uint64_t other : shades_beyond(from)) {
    for (std::uint64_t part = 0; part + 1 < parts; ++part) {
      count.collisions[part] +=
          query.range.part(part, parts).collisions(family, neighbor_shades_[raw(from)], other);
    }
  }
  context.post(from, std::move(count));
}

void DistanceTwoColoring::receive(const SlotContext& context, Port /*from*/,
                                  const ShadeCount& count) {
  for (std::size_t part = 0; part < answers_.size(); ++part) {
    answers_[part] += count.collisions.at(part);
  }
  if (--awaited_ > 0) return;
  range_ = range_.narrowed(answers_);
  if (range_.size > 1) query(context);
}

void DistanceTwoColoring::receive(const SlotContext& context, Port from,
                                  const ShadeCensus& /*census*/) const {
  ShadeList list{shades_beyond(from)};
  std::erase_if(list.shades,
                [&](std::uint64_t shade) { return shade >= context.schedule.bounds().shades; });
  context.post(from, std::move(list));
}

void DistanceTwoColoring::receive(const SlotContext& context, Port /*from*/,
                                  const ShadeList& list) {
  answers_.insert(answers_.end(), list.shades.begin(), list.shades.end());
  if (--awaited_ > 0) return;
  std::ranges::sort(answers_);
  shade_ = 0;
  while (std::ranges::binary_search(answers_, shade_)) ++shade_;
  answers_ = std::vector<std::uint64_t>();
  context.post_to_all(Shade{shade_});
}

}  // namespace chromesh::coloring::paper
