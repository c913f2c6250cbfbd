#include "chromesh/coordinator/cli/files/coloring_output.hpp"

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::cli {

void ColoringOutput::add_options(std::vector<Option>& options) {
  options.push_back(path_option("--out",
                                "Write the coloring here, as .csv, .tsv, .json, .graphml or .dot; "
                                "without it, CSV goes to standard output",
                                coloring_path_));
  options.push_back(path_option("--schedule",
                                "Write each color's links as a time slot, as .csv, .tsv or .json",
                                schedule_path_));
}

void ColoringOutput::open() {
  const std::string path = coloring_path_.empty() ? "-" : coloring_path_;
  // A schedule on standard output takes the place of the coloring there.
  if (path != "-" || schedule_path_ != "-") {
    coloring_.emplace(path, topology::coloring_output_formats());
  }
  if (!schedule_path_.empty()) {
    schedule_.emplace(schedule_path_, topology::schedule_output_formats());
  }
}

void ColoringOutput::write(const topology::Graph& graph, const topology::Coloring& coloring) {
  if (coloring_) {
    topology::write_coloring(coloring_->file.stream(), graph, coloring, coloring_->format);
    coloring_->file.commit();
  }
  if (schedule_) {
    topology::write_schedule(schedule_->file.stream(), graph, coloring, schedule_->format);
    schedule_->file.commit();
  }
}

}  // namespace chromesh::cli
