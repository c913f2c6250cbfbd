#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/tools/trace/print.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {
namespace {

class TraceCommand {
 public:
  std::vector<Option> options() {
    TraceQuery& query = options_.query;
    return {
        path_option("TRACE", "A file from --trace; - for standard input", path_),
        text_option("--vertex", "NAME", "Only the messages that this vertex sent or received",
                    query.vertex),
        text_option("--link", "A,B", "Only the messages between these two vertices, either way",
                    query.link),
        {"--round", "N", "Only this round, or the rounds N-M, or all from N-",
         [this](const std::string& text) { set_rounds(text); }},
        text_option("--stage", "NAME", "Only this stage of the algorithm", query.stage),
        flag_option("--json", "Print JSON lines", options_.json),
        path_option("--compare", "Print only the first difference from this trace", other_path_)};
  }

  ExitStatus execute() const {
    topology::AtomicFile out("-");
    Progress warnings(/*quiet=*/true);
    bool same = true;
    if (other_path_.empty()) {
      print_trace(out.stream(), path_, options_, warnings);
    } else {
      same = compare_traces(out.stream(), path_, other_path_, options_, warnings);
    }
    out.commit();
    return same ? ExitStatus::done : ExitStatus::check_failed;
  }

 private:
  void set_rounds(const std::string& text) {
    TraceQuery& query = options_.query;
    const std::size_t dash = text.find('-');
    query.first_round = round_number(text.substr(0, dash));
    if (dash + 1 == text.size()) return;
    query.last_round =
        dash == std::string::npos ? query.first_round : round_number(text.substr(dash + 1));
    if (decimal_less(query.last_round, query.first_round)) throw InputError("the range is empty");
  }

  std::string path_;
  std::string other_path_;
  TraceOptions options_;
};

}  // namespace

Command trace_command() {
  const auto state = std::make_shared<TraceCommand>();
  return {.name = "trace",
          .summary = "Print the messages and changes of a run, or compare those of two runs",
          .details =
              "A record that spans several messages is shown with the last. With --compare, "
              "the exit status is 1 if the messages that the other options select differ.",
          .examples = {"chromesh trace run.trace --vertex core-north --round 1-20",
                       "chromesh trace run.trace --stage path --json",
                       "chromesh trace clean.trace --compare lossy.trace"},
          .options = state->options(),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
