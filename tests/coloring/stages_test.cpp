// The fan lemmas, and the safety of the stages when they are cut short.
#include <algorithm>

#include "chromesh/node/coloring/adaptive/schedule.hpp"
#include "chromesh/node/coloring/fan.hpp"
#include "chromesh/node/coloring/hash.hpp"
#include "chromesh/node/coloring/relay.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::coloring;
using namespace chromesh::test;

namespace {

using Colors = std::vector<std::uint32_t>;

/// A center with the colors of its edges and what each neighbor has available. Port 0 leads to y.
struct Star {
  std::uint32_t palette = 0;
  std::vector<Color> edges;
  std::vector<Colors> available;

  EdgeColors colors() const { return {static_cast<std::uint32_t>(edges.size()), palette, edges}; }

  bool has(Port leaf, Color color) const {
    return std::ranges::count(available[raw(leaf)], raw(color)) == 1;
  }

  Fan fan(std::optional<Inheritance> inheritance, std::uint32_t limit,
          std::uint64_t salt = 0) const {
    Offers offers(static_cast<std::uint32_t>(edges.size()), limit);
    for (std::uint32_t port = 0; port < edges.size(); ++port) {
      std::vector<Color> offer;
      for (const std::uint32_t color : available[port]) offer.push_back(Color{color});
      offers.set(Port{port}, offer);
    }
    return build_fan(colors(), offers, Port{0}, inheritance, salt).value();
  }
};

/// A center of full degree whose neighbors miss few colors, so that fans grow long.
Star random_star(std::mt19937_64& random) {
  Star star{static_cast<std::uint32_t>(4 + random() % 12), {}, {}};
  for (std::uint32_t port = 0; port + 1 < star.palette; ++port) {
    star.edges.push_back(Color{port});
    std::set<std::uint32_t> available;
    for (const std::size_t count = 1 + random() % 5 / 3; available.size() < count;) {
      available.insert(
          static_cast<std::uint32_t>((port + 1 + random() % (star.palette - 1)) % star.palette));
    }
    star.available.emplace_back(available.begin(), available.end());
  }
  return star;
}

void check_is_fan(const Star& star, const Fan& fan) {
  REQUIRE(fan.leaves.front() == Port{0});
  REQUIRE(std::set(fan.leaves.begin(), fan.leaves.end()).size() == fan.leaves.size());
  for (std::size_t i = 1; i < fan.leaves.size(); ++i) {
    REQUIRE(star.has(fan.leaves[i - 1], star.edges[raw(fan.leaves[i])]));
  }
}

/// `star` is under the coloring that the fan is built on: shifted already, for the second lemma.
void check_property(const Star& star, const Fan& fan) {
  const EdgeColors center = star.colors();
  check_is_fan(star, fan);
  REQUIRE(center.is_available(fan.at_center));
  REQUIRE(star.has(fan.leaves.back(), fan.at_leaf));
  REQUIRE((fan.at_center == fan.at_leaf) == (fan.property == FanProperty::common));
  if (fan.property == FanProperty::common) return;
  for (const Port leaf : fan.leaves) {
    for (const Color color : center.available(star.palette)) REQUIRE_FALSE(star.has(leaf, color));
  }
  if (fan.property == FanProperty::repeated) {
    REQUIRE((fan.twin >= 1 && fan.twin < fan.leaves.size()));
    REQUIRE(star.edges[raw(fan.leaves[fan.twin])] == fan.at_leaf);
  }
}

/// Loses a share of the messages of the stages that may be cut short, in the first epochs.
bool is_lost(const adaptive::Schedule& schedule, std::uint64_t salt, std::uint64_t sent,
             Port port) {
  const adaptive::Epoch epoch = schedule.epoch_at(sent, schedule.greedy_epoch());
  if (epoch.rules.epoch < 1 || epoch.rules.epoch > 24) return false;
  // Search tokens and notices matter most to safety, and their loss does not stop a chain.
  const auto kind = epoch.stage_at(sent).kind;
  const bool must_arrive =
      kind == adaptive::StageKind::offers || kind == adaptive::StageKind::shift;
  const std::uint64_t percent = kind == adaptive::StageKind::search ? 90 : must_arrive ? 0 : 2;
  return hash(hash(salt, sent), raw(port)) % 100 < percent;
}

}  // namespace

TEST_CASE("drawn fans") {
  SECTION("y has 2 free, the 2-neighbor has 0 free, and so has the center") {
    const Fan fan = Star{4, {no_color, Color{2}, Color{3}}, {{2, 3}, {0}, {0}}}.fan({}, 4);
    CHECK(fan.property == FanProperty::common);
    CHECK(fan.leaves.size() == 2);
    CHECK(fan.at_center == Color{0});
  }
  SECTION("the spider's middle: the second leaf offers what y did not use, the third repeats") {
    const Fan fan = Star{4, {no_color, Color{2}, Color{3}}, {{2, 3}, {3}, {2}}}.fan({}, 4);
    CHECK(fan.property == FanProperty::repeated);
    CHECK(fan.leaves.size() == 3);
    CHECK(fan.twin == 1);
  }
  SECTION("a tip on a 0,1-path whose 2-neighbor has only 1 free") {
    const Star star{4, {Color{0}, Color{1}, Color{2}}, {{2}, {3}, {1}}};
    const Fan fan = star.fan(Inheritance{Color{0}, Color{1}}, 4);
    CHECK(fan.property == FanProperty::inherited);
    CHECK(fan.leaves == std::vector{Port{0}, Port{2}});
  }
}

TEST_CASE("first fan lemma: a fan has the common-color or the repeated-color property") {
  std::set<FanProperty> seen;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Star star = random_star(random);
    star.edges[0] = no_color;
    const Fan fan = star.fan({}, star.palette, seed);
    check_property(star, fan);
    seen.insert(fan.property);
  }
  CHECK(seen == std::set{FanProperty::common, FanProperty::repeated});
}

TEST_CASE("second fan lemma: common, repeated with two new colors, or inherited") {
  std::set<FanProperty> seen;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    Star star = random_star(random);
    const Color alpha{0};
    Color beta{1};
    while (star.has(Port{0}, beta)) beta = Color{raw(beta) + 1};
    const Fan fan = star.fan(Inheritance{alpha, beta}, star.palette, seed);

    star.edges[0] = no_color;
    star.available[0].push_back(raw(beta));
    check_property(star, fan);
    if (fan.property == FanProperty::repeated) {
      REQUIRE(std::set{alpha, beta, fan.at_center, fan.at_leaf}.size() == 4);
    } else if (fan.property == FanProperty::inherited) {
      REQUIRE(fan.leaves.size() > 1);
      REQUIRE(star.available[raw(fan.leaves.back())] == Colors{raw(beta)});
      REQUIRE(fan.at_center == alpha);
    }
    seen.insert(fan.property);
  }
  CHECK(seen.size() == 3);
}

TEST_CASE("the relay tells the crossings that a chain may have from those it may not") {
  using Kind = Place::Kind;
  const Place path{Kind::path, 1, 4, Port{0}, Port{1}};
  const Place leaf{Kind::leaf, 1, 0, Port{2}};
  CHECK_FALSE(relay::clash(leaf, path));
  CHECK_FALSE(relay::clash(path, {Kind::leaf, 2, 0, Port{1}}));
  CHECK_FALSE(relay::clash(path, {Kind::path, 2, 3, Port{2}, Port{3}}));
  CHECK(relay::clash(path, {Kind::path, 2, 3, Port{1}, Port{0}}));
  CHECK(relay::clash(leaf, {Kind::path, 2, 3, Port{0}, Port{1}}));
  CHECK(relay::clash(leaf, {Kind::leaf, 2, 0, Port{0}}));
  CHECK(relay::clash(path, {Kind::path, 3, 3, Port{2}, Port{3}}));
  CHECK(relay::clash({Kind::center, 1}, path));
}

TEST_CASE("when stages lose records, unsound chains are built but never shifted") {
  std::uint64_t flawed = 0;
  std::uint64_t multi_step = 0;
  for (std::uint64_t seed = 0; seed < 420; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    const auto graph = topology::random_regular(20 + seed % 60 * 4, 4 + seed % 5, seed);
    const Parameters parameters{
        graph.vertices(), graph.max_degree(), 64, {{"step-length", 2 + seed % 3}}};
    const adaptive::Schedule schedule(parameters, true);
    const auto loses = [&](VertexId receiver, std::uint64_t sent, const Message& message) {
      return is_lost(schedule, hash(raw(receiver), seed), sent, message.port);
    };
    const Trial trial = color(lossy("adaptive", loses), graph,
                              {.cap_bits = parameters.cap_bits,
                               .algorithm_options = parameters.options,
                               .initial = random_partial_coloring(graph, random)});
    flawed += trial.stats.events.at("flawed_chains");
    multi_step += trial.chains_with_at_least(2);
  }
  CHECK(flawed > 10);
  CHECK(multi_step > 10);
}

TEST_CASE("the timetable of adaptive reaches a step length of n and keeps adding slack") {
  const adaptive::Schedule schedule({1000, 3, 80, {}}, true);
  adaptive::Epoch epoch = schedule.after(schedule.greedy_epoch());
  CHECK(epoch.rules.step_length == 6);
  while (epoch.rules.step_length < 1000) epoch = schedule.after(epoch);
  const adaptive::Epoch first_full = epoch;
  for (int i = 0; i < 100; ++i) epoch = schedule.after(epoch);
  CHECK(epoch.rules.step_length == 1000);
  CHECK(epoch.end - epoch.start > first_full.end - first_full.start);
}
