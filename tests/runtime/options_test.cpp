#include "chromesh/support/options.hpp"

#include <cstdlib>

#include "support/catch.hpp"

namespace chromesh {
namespace {

struct Parsed {
  std::uint32_t seat = 0;
  std::string state = "unset";
};

Parsed parse_words(std::vector<const char*> words, bool lenient) {
  Parsed parsed;
  Command command{.name = "",
                  .summary = "",
                  .details = "",
                  .examples = {},
                  .options = {parsed_option("--seat", "N", "", parsed.seat, between(0, 9)),
                              text_option("--state", "DIR", "", parsed.state)},
                  .lenient = lenient};
  command.options[0].variable = "CHROMESH_TEST_SEAT";
  words.insert(words.begin(), "program");
  Arguments arguments(command, static_cast<int>(words.size()), words.data());
  arguments.add_environment();
  arguments.apply();
  return parsed;
}

TEST_CASE("only a lenient command takes prefixes and repeated options") {
  CHECK(parse_words({"--se", "1", "--seat=2"}, true).seat == 2);
  CHECK_THROWS_WITH(parse_words({"--s", "1"}, true), Mentions("no option '--s'"));
  CHECK_THROWS_WITH(parse_words({"--sea", "1"}, false), "no option '--sea' (did you mean --seat?)");
  CHECK_THROWS_WITH(parse_words({"--seat", "1", "--seat", "2"}, false), "--seat is given twice");
}

TEST_CASE("an empty value after = does not take the next word") {
  const Parsed parsed = parse_words({"--state=", "--seat", "3"}, true);
  CHECK(parsed.state.empty());
  CHECK(parsed.seat == 3);
}

TEST_CASE("a variable stands in for an option that is not given, and is checked like it") {
  setenv("CHROMESH_TEST_SEAT", "10", 1);
  CHECK(parse_words({"--seat", "4"}, false).seat == 4);
  CHECK_THROWS_WITH(parse_words({}, false), "--seat: '10' is not a whole number from 0 to 9");
  unsetenv("CHROMESH_TEST_SEAT");
}

}  // namespace
}  // namespace chromesh
