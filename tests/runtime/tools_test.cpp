// The tools as functions, with no command line.
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "chromesh/coordinator/tools/audit/audit.hpp"
#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/deploy/deploy.hpp"
#include "chromesh/coordinator/tools/report/run_page.hpp"
#include "chromesh/coordinator/tools/sweep/sweep.hpp"
#include "chromesh/coordinator/tools/trace/print.hpp"
#include "chromesh/coordinator/tools/trace/trace_writer.hpp"
#include "chromesh/support/scratch_folder.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/run.hpp"

namespace chromesh::coordinator {
namespace {

constexpr const char* tester = CHROMESH_BINARY_DIR "/tests/bin/chromesh-tester";

struct Workbench : Observer {
  void note(const std::string& line) override { notes += line + '\n'; }
  std::string file(const std::string& name) const { return folder.path() + '/' + name; }
  std::string text_of(const std::string& name) const {
    return (std::ostringstream() << std::ifstream(file(name)).rdbuf()).str();
  }

  ScratchFolder folder;
  topology::Graph graph = topology::path(3);
  std::string notes;
};

TEST_CASE_METHOD(Workbench, "a trace is written, printed and compared") {
  for (const std::string name : {"flood", "patient"}) {
    std::ofstream out(file(name));
    TraceWriter writer(out);
    Job job(graph, testing::algorithm(name), {.max_active_rounds = 9, .record_messages = true});
    writer.finish(run(job, *problem_for(job), {}, writer));
  }
  std::ostringstream lines;
  print_trace(lines, file("flood"), {{.first_round = "3"}}, *this);
  CHECK(lines.str() == "round 3  run  2 -> 1  0 bits  \n");
  CHECK(compare_traces(lines, file("flood"), file("flood"), {}, *this));
  CHECK_FALSE(compare_traces(lines, file("flood"), file("patient"), {}, *this));
}

TEST_CASE_METHOD(Workbench, "an audit checks a job, and its problem fills the report") {
  Job job(graph, testing::algorithm("branching"), {});
  const auto problem = problem_for(job);
  RunPage page(*problem);
  const AuditReport report = audit(job, *problem, {.executable = tester}, page);
  CHECK(report.passed());
  CHECK(report.findings.size() == 6);

  std::ostringstream html;
  page.write(html, {job, *problem, report.baseline}, "path.txt");
  CHECK_THAT(html.str(), Mentions(R"("verified":true)") && Mentions(R"("greedy_edges":2)"));
}

TEST_CASE_METHOD(Workbench, "a sweep adds the rows that its file lacks") {
  std::ofstream(file("experiment.yaml"))
      << "{graphs: [{generate: path 3}], modes: sim, repeats: 2}";
  const Executable executable{{testing::algorithm("greedy")}, {}};
  const Experiment experiment = read_experiment(file("experiment.yaml"), executable, *this);
  for (int time = 0; time < 2; ++time)
    CHECK(sweep(experiment, {file("rows.csv")}, *this) == SweepOutcome::done);
  CHECK(std::ranges::count(text_of("rows.csv"), '\n') == 3);
  CHECK_THAT(notes, Mentions("Added 2 rows") && Mentions("2 of 2 runs are already done"));
}

TEST_CASE_METHOD(Workbench, "a deployment is written for a job") {
  deploy::Folder lab(file("lab"));
  const deploy::Target& target = choose_named("netns", deploy::targets(), "target");
  const Job job(graph, testing::algorithm("greedy"), {});
  CHECK_THAT(write_deployment(lab, target, job, {.daemon_command = {tester, "node"}}, *this),
             Mentions("3 vertices on 3 daemons"));
  CHECK(text_of("lab/links.txt") == "0 1\n1 2\n");
}

TEST_CASE("chains are expected of an algorithm that says so, whatever its events are called") {
  const topology::Graph graph = topology::path(2);
  const auto chains_of = [&](const AlgorithmEntry& entry) {
    const Job job(graph, entry, {});
    std::ostringstream out;
    return problem_for(job)->log_changes(out);
  };
  const auto as_it_is = [](const VertexStart&, std::unique_ptr<VertexProgram> program) {
    return program;
  };
  CHECK(chains_of(testing::algorithm("greedy")));
  CHECK_FALSE(chains_of(wrapped(testing::algorithm("greedy"), as_it_is)));
  CHECK_FALSE(chains_of(testing::algorithm("heartbeat")));
}

TEST_CASE("the stats give a round beyond 64 bits as a number, digit for digit") {
  const topology::Graph graph = topology::path(2);
  Job job(graph, testing::algorithm("sleeper"), {});
  const auto problem = problem_for(job);
  Observer nobody;
  std::ostringstream out;
  write_stats(out, {job, *problem, run(job, *problem, {}, nobody)});
  CHECK_THAT(out.str(), Mentions(R"("rounds": 7)" + std::string(29, '0') + "5,"));
  CHECK(Json::parse(out.str()).at("rounds").is_number());
}

}  // namespace
}  // namespace chromesh::coordinator
