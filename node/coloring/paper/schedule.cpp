#include "chromesh/node/coloring/paper/schedule.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace chromesh::coloring::paper {
namespace {

constexpr std::uint64_t most = std::numeric_limits<std::uint64_t>::max();

// Limits under which every count below fits 64 bits, with room for 2^14 epochs.
constexpr std::uint64_t largest_degree = 1000;
constexpr std::uint64_t largest_conflict_degree = std::uint64_t{1} << 52;
constexpr std::uint64_t most_slots_per_epoch = std::uint64_t{1} << 50;

/// The product, or `most` if it is larger.
std::uint64_t product(std::initializer_list<std::uint64_t> factors) {
  std::uint64_t result = 1;
  for (const std::uint64_t factor : factors) {
    if (__builtin_mul_overflow(result, factor, &result)) return most;
  }
  return result;
}

[[noreturn]] void refuse(const Parameters& parameters) {
  throw std::invalid_argument(
      "the schedule of `paper` is too long to number for n=" + std::to_string(parameters.vertices) +
      " and Δ=" + std::to_string(parameters.max_degree) + " (it takes Δ up to " +
      std::to_string(largest_degree) + " and n up to about ten million); use --algorithm adaptive");
}

template <class... Records>
std::uint64_t largest_record(const PaperWidths& widths, std::size_t list_length = 0) {
  return std::max({record_bits<Records>(widths, list_length)...});
}

}  // namespace

Bounds::Bounds(const Parameters& parameters)
    : vertices(parameters.vertices),
      max_degree(parameters.max_degree),
      phases(bits_for(vertices - 1)),
      shades(max_degree * max_degree + 1),
      tuples(2 * max_degree * max_degree),
      paths_per_vertex(max_degree * (max_degree + 1) + 1),
      paths_per_link(max_degree + 1),
      chains_per_vertex(shades * tuples * (paths_per_vertex + 1)) {
  if (max_degree > largest_degree) refuse(parameters);
}

std::uint64_t Bounds::conflict_degree(std::uint64_t step_length) const {
  return std::min(product({phases, step_length + max_degree + 1, phases, chains_per_vertex}),
                  product({vertices, vertices * max_degree / 2}));
}

Schedule::Schedule(const Parameters& parameters)
    : bounds_(parameters),
      cap_bits_(parameters.cap_bits),
      shade_plan_(bounds_.vertices, bounds_.shades - 1) {
  // As many counts as fit one message, so that the search takes O(1) exchanges where Δ is small.
  const std::uint64_t prime = std::max<std::uint64_t>(shade_plan_.largest_prime(), 2);
  search_parts_ = std::clamp<std::uint64_t>(cap_bits_ / (2 * bits_for(prime)), 2, prime);

  if (parameters.options.contains("step-length")) {
    first_step_length_ = parameters.option("step-length", 0);
    if (first_step_length_ == 0U) throw std::invalid_argument("--step-length must be at least 1");
  }
  std::uint64_t length = std::min(first_step_length_.value_or(most), bounds_.vertices);
  add_preprocessing(layouts_.emplace_back(make_layout(parameters, length)));
  for (bool longest = false; !longest; length = std::min(2 * length, bounds_.vertices)) {
    longest = length == bounds_.vertices;
    Layout& layout = layouts_.emplace_back(make_layout(parameters, length));
    try {
      add_construction(layout);
      add_selection(layout);
    } catch (const std::overflow_error&) {
      refuse(parameters);
    }
  }
  for (const Layout& layout : layouts_) {
    slots_per_epoch_ = std::max(slots_per_epoch_, layout.timetable.slots());
  }
  if (slots_per_epoch_ > most_slots_per_epoch) refuse(parameters);
}

Layout Schedule::make_layout(const Parameters& parameters, std::uint64_t step_length) const {
  const std::uint64_t delta = bounds_.max_degree;
  const std::uint64_t bound = bounds_.conflict_degree(step_length);
  const std::uint64_t degree = std::min(bound, parameters.option("conflict-degree", most));
  if (degree > largest_conflict_degree) refuse(parameters);

  PaperWidths widths{
      basic_widths(parameters, parameters.max_degree + 1, parameters.max_degree + 1)};
  widths.chain = widths.vertex + bits_for(delta - 1);
  widths.hop = bits_for(step_length + 1);
  widths.step = bits_for(bounds_.phases);
  widths.ticket = bits_for(delta * delta * delta * delta + bounds_.tuples);
  widths.point = bits_for(shade_plan_.largest_prime());
  widths.part_count = bits_for(search_parts_);
  widths.shade = bits_for(bounds_.shades - 1);
  widths.conflict = bits_for(degree);

  const std::uint64_t chain_ids = bounds_.vertices << (widths.chain - widths.vertex);
  const LinialPlan linial(chain_ids, degree);
  const RoundingPlan rounding(degree, linial.final_colors);
  widths.sum = bits_for(std::max(degree, linial.largest_prime()));
  widths.chain_value = std::max(bits_for(rounding.largest_value), widths.chain);
  return {static_cast<std::uint32_t>(step_length), degree, linial, rounding, widths};
}

void Schedule::add_preprocessing(Layout& layout) const {
  const PaperWidths& widths = layout.widths;
  Timetable& table = layout.timetable;
  table.add(Block::hello, 1, {{.record_bits = largest_record<Hello>(widths)}});

  const std::uint64_t levels = PointRange::levels(shade_plan_.largest_prime(), search_parts_);
  table.add(Block::shade_linial, shade_plan_.reductions.size(),
            {{.part = Part::query,
              .hops = 2 * levels,
              .congestion = 2 * levels,
              .record_bits = largest_record<ShadeQuery, ShadeCount>(widths, search_parts_ - 1)},
             {.part = Part::announce, .record_bits = largest_record<Shade>(widths)}});

  const std::uint64_t surplus = std::max(shade_plan_.final_colors, bounds_.shades) - bounds_.shades;
  table.add(Block::shade_reduction, surplus,
            {{.hops = 3,
              .congestion = 2,
              .record_bits = largest_record<Shade, ShadeList>(widths, bounds_.max_degree)}});
}

void Schedule::add_construction(Layout& layout) const {
  const PaperWidths& widths = layout.widths;
  const std::uint64_t delta = bounds_.max_degree;
  const std::uint64_t subphases = bounds_.shades * bounds_.tuples;
  const std::uint64_t notice_bits = largest_record<Notice>(widths);
  Timetable& table = layout.timetable;

  table.add(Block::offers, 1, {{.record_bits = largest_record<Offer>(widths, delta + 1)}});
  table.add(Block::root_notices, bounds_.shades,
            {{.hops = 2, .congestion = delta, .record_bits = notice_bits}});

  const auto there_and_back = [&](Part part, std::uint64_t bits) {
    return Run{part, 1, 2, 2, 2 * bounds_.paths_per_link, bits};
  };
  const std::vector<Run> subphase{{.part = Part::search,
                                   .hops = 2,
                                   .paths = 1,
                                   .congestion = bounds_.paths_per_link + 1,
                                   .record_bits = largest_record<Search, Return>(widths)},
                                  there_and_back(Part::path, largest_record<Notify, Reply>(widths)),
                                  {.part = Part::sets,
                                   .hops = 2,
                                   .congestion = (delta + 1) * bounds_.paths_per_vertex,
                                   .record_bits = notice_bits}};
  table.add(Block::first_phase, bounds_.shades * delta, subphase);
  table.add(Block::later_phases, (bounds_.phases - 1) * subphases, subphase);
  table.add(Block::marking, (bounds_.phases - 1) * subphases,
            {there_and_back(Part::whole, largest_record<Check, Status>(widths))});
  table.add(Block::relay, bounds_.phases,
            {{.paths = 1,
              .congestion = bounds_.chains_per_vertex,
              .record_bits = largest_record<Join, Relay>(widths)}});
}

void Schedule::add_selection(Layout& layout) const {
  const PaperWidths& widths = layout.widths;
  const std::uint64_t phases = bounds_.phases;
  const auto wave = [&](std::uint64_t bits) {
    const std::uint64_t chains = bounds_.chains_per_vertex;
    return std::vector<Run>{{Part::down, phases, 1, 1, chains, bits},
                            {Part::unused, 1, 1, 0, chains, bits},
                            {Part::up, phases * (layout.step_length + 1), 1, 0, chains, bits}};
  };
  Timetable& table = layout.timetable;
  table.add(Block::port_naming, 2, wave(largest_record<Aggregate, Interval>(widths)));
  table.add(Block::chain_linial, layout.linial.reductions.size() * layout.search_levels(),
            wave(largest_record<Broadcast, Aggregate>(widths, Broadcast::most_values)));
  table.add(Block::rounding, layout.rounding.exchanges(),
            wave(largest_record<Letters>(widths, layout.conflict_degree)));
  table.add(Block::shift, 1,
            {{.hops = phases, .paths = phases, .record_bits = largest_record<Commit>(widths)}});
}

const Layout& Schedule::layout(std::uint32_t epoch) const {
  return layouts_[std::min<std::size_t>(epoch, layouts_.size() - 1)];
}

std::uint32_t Schedule::epoch_of(std::uint64_t slot) const {
  return static_cast<std::uint32_t>(slot / slots_per_epoch_);
}

std::uint64_t Schedule::first_slot(std::uint32_t epoch) const {
  if (product({std::uint64_t{epoch} + 1, slots_per_epoch_}) == most) {
    throw std::overflow_error("epoch " + std::to_string(epoch) + " has slots beyond 2^64");
  }
  return epoch * slots_per_epoch_;
}

Position Schedule::locate(std::uint64_t slot) const {
  return layout(epoch_of(slot)).timetable.locate(slot % slots_per_epoch_);
}

std::uint64_t Schedule::active_rounds(const Layout& layout, const Run& run) const {
  const std::uint64_t bits = product({run.congestion, run.record_bits});
  if (bits > most / 2) return most;
  const std::uint64_t rounds =
      product({run.hops + run.paths * layout.step_length, Links::rounds_for(bits, cap_bits_)});
  return rounds == most ? most : rounds + 1;
}

}  // namespace chromesh::coloring::paper
