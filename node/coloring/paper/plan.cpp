#include "chromesh/node/coloring/paper/plan.hpp"

#include <algorithm>
#include <stdexcept>

namespace chromesh::coloring::paper {
namespace {

template <class Record>
Big record_size(const PaperWidths& widths, const Big& list_length) {
  const std::size_t empty = record_bits<Record>(widths);
  return empty + list_length * (record_bits<Record>(widths, 1) - empty);
}

template <class... Records>
Big largest_record(const PaperWidths& widths, const Big& list_length = 0) {
  return std::max({record_size<Records>(widths, list_length)...});
}

Big id_bound(const Parameters& parameters, const Big& vertices) {
  return std::max(vertices, Big(parameters.id_limit));
}

void add_block(EpochPlan& epoch, Block block, std::uint64_t repeats, std::vector<RunPlan> pattern) {
  epoch.blocks.push_back({block, repeats, std::move(pattern)});
}

}  // namespace

Bounds::Bounds(const Big& vertices, std::uint64_t max_degree)
    : vertices(vertices),
      max_degree(max_degree),
      phases(width_of(vertices - 1)),
      shades(max_degree * max_degree + 1),
      tuples(2 * max_degree * max_degree),
      paths_per_vertex(max_degree * (max_degree + 1) + 1),
      paths_per_link(max_degree + 1),
      chains_per_vertex(shades * tuples * (paths_per_vertex + 1)) {}

Big Bounds::conflict_degree(const Big& step_length) const {
  return std::min((step_length + max_degree + 1) * phases * phases * chains_per_vertex,
                  vertices * (vertices * max_degree / 2));
}

Big EpochPlan::slots() const {
  Big count = 0;
  for (const BlockPlan& block : blocks) {
    for (const RunPlan& run : block.pattern) count += block.repeats * run.slots;
  }
  return count;
}

Plan::Plan(const Parameters& parameters, const Big& vertices)
    : bounds_(vertices, parameters.max_degree),
      cap_bits_(parameters.cap_bits),
      full_length_(1584 * pow(Big(bounds_.max_degree + 1), 22)),
      first_length_(parameters.options.contains("step-length")
                        ? Big(parameters.option("step-length", 0))
                        : full_length_),
      shade_plan_(id_bound(parameters, vertices), bounds_.shades - 1) {
  if (first_length_ == 0) throw std::invalid_argument("--step-length must be at least 1");

  // As many counts as fit one message, so that the search takes O(1) exchanges where Δ is small.
  const std::uint64_t prime = std::max<std::uint64_t>(saturated(shade_plan_.largest_prime()), 2);
  search_parts_ = std::clamp<std::uint64_t>(cap_bits_ / (2 * bits_for(prime)), 2, prime);

  const Big longest = std::min(full_length_, vertices);
  add_preprocessing(epochs_.emplace_back(plan_epoch(parameters, std::min(first_length_, longest))));
  do {
    const Big length = std::min(step_length(static_cast<std::uint32_t>(epochs_.size())), longest);
    EpochPlan& epoch = epochs_.emplace_back(plan_epoch(parameters, length));
    add_construction(epoch);
    add_selection(epoch);
  } while (epochs_.back().step_length < longest);
}

Big Plan::step_length(std::uint32_t epoch) const {
  if (epoch > width_of(full_length_)) return full_length_;
  return std::min(first_length_ << (std::max(epoch, 1U) - 1), full_length_);
}

EpochPlan Plan::plan_epoch(const Parameters& parameters, const Big& step_length) const {
  const std::uint64_t delta = bounds_.max_degree;
  Big degree = bounds_.conflict_degree(step_length);
  if (parameters.options.contains("conflict-degree")) {
    degree = std::min(degree, Big(parameters.option("conflict-degree", 0)));
  }
  const unsigned port_width = bits_for(delta - 1);
  const LinialPlan linial(id_bound(parameters, bounds_.vertices) << port_width, degree);
  const RoundingPlan rounding(degree, linial.final_colors);

  PaperWidths widths{
      basic_widths(parameters, parameters.max_degree + 1, parameters.max_degree + 1)};
  widths.vertex = width_of(id_bound(parameters, bounds_.vertices) - 1);
  widths.chain = widths.vertex + port_width;
  widths.hop = width_of(step_length + 1);
  widths.step = bits_for(bounds_.phases);
  widths.ticket = bits_for(delta * delta * delta * delta + bounds_.tuples);
  widths.point = width_of(shade_plan_.largest_prime());
  widths.part_count = bits_for(search_parts_);
  widths.shade = bits_for(bounds_.shades - 1);
  widths.conflict = width_of(degree);
  widths.sum = width_of(std::max(degree, linial.largest_prime()));
  widths.letter = rounding.value_width;
  widths.broadcast = std::max(widths.letter, widths.chain);

  const unsigned levels = linial.primes.empty() ? 0 : width_of(linial.largest_prime() - 1);
  return {step_length, degree, linial, levels, rounding, widths};
}

void Plan::add_preprocessing(EpochPlan& epoch) const {
  const PaperWidths& widths = epoch.widths;
  add_block(epoch, Block::hello, 1, {{.record_bits = largest_record<Hello>(widths)}});

  const std::uint64_t levels =
      PointRange::levels(saturated(shade_plan_.largest_prime()), search_parts_);
  add_block(epoch, Block::shade_linial, shade_plan_.primes.size(),
            {{.part = Part::query,
              .hops = 2 * levels,
              .congestion = 2 * levels,
              .record_bits = largest_record<ShadeQuery, ShadeCount>(widths, search_parts_ - 1)},
             {.part = Part::announce, .record_bits = largest_record<Shade>(widths)}});

  const std::uint64_t surplus =
      std::max(saturated(shade_plan_.final_colors), bounds_.shades) - bounds_.shades;
  add_block(epoch, Block::shade_reduction, surplus,
            {{.hops = 3,
              .congestion = 2,
              .record_bits = largest_record<Shade, ShadeList>(widths, bounds_.max_degree)}});
}

void Plan::add_construction(EpochPlan& epoch) const {
  const PaperWidths& widths = epoch.widths;
  const std::uint64_t delta = bounds_.max_degree;
  const std::uint64_t subphases = bounds_.shades * bounds_.tuples;
  const Big notice_bits = largest_record<Notice>(widths);

  add_block(epoch, Block::offers, 1, {{.record_bits = largest_record<Offer>(widths, delta + 1)}});
  add_block(epoch, Block::root_notices, bounds_.shades,
            {{.hops = 2, .congestion = delta, .record_bits = notice_bits}});

  const auto there_and_back = [&](Part part, const Big& bits) {
    return RunPlan{part, 1, 2, 2, 2 * bounds_.paths_per_link, bits};
  };
  const std::vector<RunPlan> subphase{
      {.part = Part::search,
       .hops = 2,
       .paths = 1,
       .congestion = bounds_.paths_per_link + 1,
       .record_bits = largest_record<Search, Return>(widths)},
      there_and_back(Part::path, largest_record<Notify, Reply>(widths)),
      {.part = Part::sets,
       .hops = 2,
       .congestion = (delta + 1) * bounds_.paths_per_vertex,
       .record_bits = notice_bits}};
  add_block(epoch, Block::first_phase, bounds_.shades * delta, subphase);
  add_block(epoch, Block::later_phases, (bounds_.phases - 1) * subphases, subphase);
  add_block(epoch, Block::marking, (bounds_.phases - 1) * subphases,
            {there_and_back(Part::whole, largest_record<Check, Status>(widths))});
  add_block(epoch, Block::relay, bounds_.phases,
            {{.paths = 1,
              .congestion = bounds_.chains_per_vertex,
              .record_bits = largest_record<Join, Relay>(widths)}});
}

void Plan::add_selection(EpochPlan& epoch) const {
  const PaperWidths& widths = epoch.widths;
  const std::uint64_t phases = bounds_.phases;
  const auto wave = [&](const Big& down_bits, const Big& up_bits) {
    const std::uint64_t chains = bounds_.chains_per_vertex;
    return std::vector<RunPlan>{
        {Part::down, phases, 1, 1, chains, down_bits},
        {Part::unused, 1, 1, 0, chains, up_bits},
        {Part::up, phases * (epoch.step_length + 1), 1, 0, chains, up_bits}};
  };
  const Big sum_bits = largest_record<Aggregate>(widths);
  add_block(epoch, Block::port_naming, 2, wave(largest_record<Interval>(widths), sum_bits));
  add_block(epoch, Block::chain_linial, epoch.linial.primes.size() * epoch.search_levels,
            wave(largest_record<Broadcast>(widths, Broadcast::most_values), sum_bits));
  add_block(epoch, Block::rounding, epoch.rounding.exchanges(),
            wave(largest_record<Broadcast>(widths, 1),
                 largest_record<Letters>(widths, epoch.conflict_degree)));
  add_block(epoch, Block::shift, 1,
            {{.hops = phases, .paths = phases, .record_bits = largest_record<Commit>(widths)}});
}

}  // namespace chromesh::coloring::paper
