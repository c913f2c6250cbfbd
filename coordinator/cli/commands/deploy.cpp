#include "chromesh/coordinator/tools/deploy/deploy.hpp"

#include <fmt/format.h>

#include <sstream>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/file_names.hpp"
#include "chromesh/coordinator/cli/progress.hpp"
#include "chromesh/coordinator/cli/run_inputs.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

std::string remote_path(const std::string& path) {
  if (!path.empty() && path[0] != '-' && deploy::is_plain("x" + path, "._-/")) return path;
  throw InputError("a remote path takes only letters, digits and . _ - /");
}

auto plain_name(std::string_view signs) {
  return [signs](const std::string& text) {
    if (deploy::is_plain(text, signs)) return text;
    throw InputError(fmt::format("{} is not a name of letters, digits and {}", quote(text), signs));
  };
}

class DeployCommand {
 public:
  explicit DeployCommand(const Executable& executable) : inputs_(executable) {}

  std::vector<Option> options() {
    Option target = parsed_option(
        "TARGET", "", "What will run the daemons", target_,
        [](const std::string& name) { return &choose_named(name, deploy::targets(), "target"); });
    target.choices = names_in(deploy::targets());
    Option policy =
        text_option("--pull-policy", "POLICY",
                    "the default is Always if the name of --image has a /", options_.pull_policy);
    policy.choices = {"Always", "IfNotPresent", "Never"};
    Option carried{
        "--program-file", "PATH",
        "A file or folder that --program or --checker needs and does not name; may be repeated",
        [this](const std::string& path) { options_.program_files.push_back(path); }};
    carried.repeats = true;
    // The graph and the initial coloring are written anew, so how they were read is left behind.
    return joined(
        {{required(target)},
         inputs_.file_options(),
         forwarded(inputs_.job_options()),
         {required(path_option("--dir", "The folder to write, new or empty", dir_, "DIR")),
          parsed_option("--daemons", "K", "How many daemons share the vertices", options_.daemons,
                        daemon_count),
          parsed_option("--port", "N", "The coordinator's TCP port; the default is 7000",
                        options_.port, between<std::uint16_t>(1024, 65535)),
          inputs_.faults_option(), carried,
          parsed_option("--base-image", "NAME",
                        "For containers: an image with a shell and what --program needs, such as "
                        "python:3-slim",
                        options_.base_image, plain_name("._-/:@"))},
         forwarded(inputs_.limit_options("120, and on Kubernetes 1200")),
         forwarded({inputs_.join_timeout_option("600, and on Kubernetes 1200")}),
         {result_option("--report", "Write the run as one HTML page, of this name in results/"),
          result_option("--trace", "Record every message there, for `chromesh trace`"),
          result_option("--chains", "Write every change to the coloring there, as JSON lines"),
          result_option("--timings",
                        "Name the CSV of the active rounds; the default is timings.csv")},
         {only_for("ssh", parsed_option("--inventory", "FILE", "the hosts, one on each line",
                                        options_.machines, deploy::read_inventory)),
          only_for("ssh", parsed_option("--remote-dir", "PATH",
                                        "where to work on the hosts; the default is /tmp",
                                        options_.remote_dir, remote_path)),
          kubernetes_name("--image", "where the cluster will pull the image from", "._-/:@",
                          options_.image),
          only_for("kubernetes", policy),
          kubernetes_name("--reader-image",
                          "an image with tar, to fetch results; the default is busybox:1.36",
                          "._-/:@", options_.reader_image),
          kubernetes_name("--journal-claim",
                          "a ReadWriteMany claim, so that journals outlive their pods", ".-",
                          options_.journal_claim)}});
  }

  std::string describe() const {
    return help_table("Targets", deploy::targets()) +
           "\n\nThe folder holds the programs, a new token, the graph and the options. Its run.sh "
           "launches the run, shows its status, fetches the results and tears it down.\n\n" +
           inputs_.describe_algorithms();
  }

  ExitStatus execute() {
    const std::string& faults = options_.faults_path = inputs_.faults_path();
    const std::filesystem::file_status status = std::filesystem::status(faults);
    if (faults == "-" || (exists(status) && !is_regular_file(status))) {
      throw InputError("--faults: " + quote(faults) + " must be a file, as it is copied");
    }
    options_.daemon_command = inputs_.engine().daemon_command;
    options_.program = inputs_.program();
    options_.checker = inputs_.checker();
    deploy::Folder folder(dir_);
    Progress warnings(/*quiet=*/true);
    const Job job = inputs_.load(warnings);
    // Whatever the coordinator would refuse is refused now.
    check_results(job);
    print_result(write_deployment(folder, *target_, job, options_, warnings));
    return ExitStatus::done;
  }

 private:
  /// Options that are checked here, and handed on to the coordinator that the folder starts.
  std::vector<Option> forwarded(std::vector<Option> options) {
    for (Option& option : options) {
      // Their files are carried, and their words change with that.
      if (is_one_of(option.name, "--program --checker --program-dir")) continue;
      option.set = [this, name = option.name, set = option.set](const std::string& text) {
        set(text);
        options_.arguments.insert(options_.arguments.end(), {name, text});
      };
    }
    return options;
  }

  /// The coordinator may run anywhere, and only what it writes in results/ comes back.
  Option result_option(const std::string& option, const char* help) {
    return {option, "NAME", help, [this, option](const std::string& name) {
              constexpr std::size_t longest_name = 255;
              if (!deploy::is_plain(name, "._-") || name.size() > longest_name) {
                throw InputError(quote(name) +
                                 " is not a name for a file in the folder's results/; use letters, "
                                 "digits and . _ -");
              }
              options_.results[option] = name;
            }};
  }

  void check_results(const Job& job) const {
    if (options_.results.contains("--report")) check_report_name(options_.results.at("--report"));
    std::ostringstream unread;
    const bool has_chains = problem_for(job)->log_changes(unread);
    if (!has_chains && options_.results.contains("--chains")) {
      throw InputError("--chains: this algorithm builds no chains");
    }
  }

  // TARGET is the first option, and so is set before these.
  Option only_for(std::string_view target, Option option) {
    option.help = fmt::format("For {}: {}", target, option.help);
    option.set = [this, target, set = option.set](const std::string& text) {
      if (target_->name != target) throw InputError(fmt::format("only {} takes it", target));
      set(text);
    };
    return option;
  }

  Option kubernetes_name(const char* name, const char* help, std::string_view signs,
                         std::string& value) {
    return only_for("kubernetes", parsed_option(name, "NAME", help, value, plain_name(signs)));
  }

  RunInputs inputs_;
  const deploy::Target* target_ = nullptr;
  std::string dir_;
  deploy::DeployOptions options_;
};

}  // namespace

Command deploy_command(const Executable& executable) {
  const auto state = std::make_shared<DeployCommand>(executable);
  return {.name = "deploy",
          .summary = "Write a folder that runs a graph on containers, a cluster or a testbed",
          .details = state->describe(),
          .examples =
              {"chromesh deploy compose campus.yaml --dir mesh",
               "chromesh deploy slurm backbone.graphml --dir job --daemons 64 --report run.html",
               "chromesh deploy ssh campus.yaml --dir testbed --inventory hosts.txt"},
          .options = state->options(),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
