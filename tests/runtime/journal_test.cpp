#include <fstream>
#include <random>

#include "chromesh/protocol/memory_storage.hpp"
#include "support/catch.hpp"

namespace chromesh::wire {
namespace {

std::vector<Record> records_in(Bytes& bytes) {
  Journal journal(std::make_unique<MemoryStorage>(bytes));
  std::vector<Record> records;
  while (std::optional<Record> record = journal.next()) records.push_back(std::move(*record));
  return records;
}

Bytes fixture(const std::string& name) {
  std::ifstream in(CHROMESH_SOURCE_DIR "/tests/runtime/fixtures/" + name, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

/// Short records, and last one whose message has several segments.
Bytes mixed_journal(std::vector<std::size_t>& ends) {
  Bytes whole;
  Journal writer(std::make_unique<MemoryStorage>(whole));
  for (const std::size_t deliveries : {1U, 0U, 60U}) {
    Bits payload;
    payload.append(0x5a5, 11);
    writer.append(
        InputsRecord{2, {0, 1}, {VertexId{1}}, std::vector<Delivery>(deliveries, {{}, payload})});
    ends.push_back(whole.size());
  }
  REQUIRE(number_at<std::uint32_t>(whole, ends[1] + 12) > 1);
  return whole;
}

bool is_found_damaged(Bytes bytes) {
  try {
    records_in(bytes);
    return false;
  } catch (const DamagedJournal&) {
    return true;
  }
}

TEST_CASE("a journal cut at any byte keeps its whole records, and grows from there") {
  std::vector<std::size_t> ends;
  const Bytes whole = mixed_journal(ends);
  for (std::size_t size = 0; size <= whole.size(); ++size) {
    Bytes bytes(whole.begin(), whole.begin() + static_cast<std::ptrdiff_t>(size));
    const auto kept = static_cast<std::size_t>(std::ranges::upper_bound(ends, size) - ends.begin());
    Journal journal(std::make_unique<MemoryStorage>(bytes));
    for (std::size_t i = 0; i < kept; ++i) REQUIRE(journal.next());
    REQUIRE_FALSE(journal.next());
    journal.append(FinishedRecord{});
    REQUIRE(records_in(bytes).size() == kept + 1);
  }
}

TEST_CASE("no flipped bit of a journal is taken for a tear") {
  std::vector<std::size_t> ends;
  for (Bytes bytes :
       {mixed_journal(ends), fixture("coordinator-v1.journal"), fixture("daemon-v1.journal")}) {
    REQUIRE_FALSE(is_found_damaged(bytes));
    for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
      const auto mask = static_cast<std::uint8_t>(1U << bit % 8);
      bytes[bit / 8] ^= mask;
      if (!is_found_damaged(bytes)) FAIL("bit " << bit << " of " << bytes.size() << " bytes");
      bytes[bit / 8] ^= mask;
    }
  }
}

TEST_CASE("nor is a stretch of noise or zeros, wherever it starts") {
  const Bytes whole = fixture("coordinator-v1.journal");
  const std::uint32_t seed = 13;
  std::mt19937 random(seed);
  for (std::size_t start = 0; start + 32 <= whole.size(); ++start) {
    CAPTURE(seed, start);
    Bytes noisy = whole;
    Bytes blank = whole;
    for (std::size_t i = start; i < start + 32; ++i) {
      noisy[i] = static_cast<std::uint8_t>(random());
      blank[i] = 0;
    }
    REQUIRE(is_found_damaged(noisy));
    REQUIRE((blank == whole || is_found_damaged(blank)));
  }
}

TEST_CASE("damage is named with its place, and zeros after the last record are a tear") {
  std::vector<std::size_t> ends;
  Bytes bytes = mixed_journal(ends);
  bytes.resize(bytes.size() + 100'000);
  CHECK(records_in(bytes).size() == 3);
  bytes.push_back(1);
  CHECK(is_found_damaged(bytes));
  bytes[ends[0] + 3] = 1;
  CHECK_THROWS_WITH(records_in(bytes), "memory: the journal is damaged: the record at byte " +
                                           std::to_string(ends[0]) + " has a wrong length");
  bytes[40] ^= 1;
  CHECK_THROWS_WITH(records_in(bytes), Mentions("the record at byte 12 fails its checksum"));
  bytes[8] = 3;
  CHECK_THROWS_WITH(records_in(bytes), Mentions("a journal of version 3"));
  bytes[0] = '#';
  CHECK_THROWS_WITH(records_in(bytes), Mentions("not a chromesh journal"));
}

TEST_CASE("journals of version 1 still open") {
  // From two rounds of heartbeat on one edge, in process mode.
  Bytes coordinator = fixture("coordinator-v1.journal");
  const std::vector<Record> rounds = records_in(coordinator);
  REQUIRE(rounds.size() == 5);
  CHECK(std::get<RunRecord>(rounds[0]).settings.at("--algorithm") == "heartbeat");
  CHECK(std::get<ClosedRoundRecordV1>(rounds[1]).reports.at(1).uses.at(0).bits == 32);
  CHECK(std::holds_alternative<FinishedRecord>(rounds[4]));

  Bytes daemon = fixture("daemon-v1.journal");
  const std::vector<Record> steps = records_in(daemon);
  REQUIRE(steps.size() == 4);
  CHECK(std::get<SeatRecord>(steps[0]).run == std::get<RunRecord>(rounds[0]).id);
  CHECK(std::get<InputsRecord>(steps[3]).round == Round{0, 3});
  CHECK(std::get<InputsRecord>(steps[3]).deliveries.at(0).payload.size() == 32);
}

}  // namespace
}  // namespace chromesh::wire
