// People cite these transcripts. They are those of release 0.1.0, and must never change.
#include "support/catch.hpp"
#include "trial.hpp"

using namespace chromesh;
using namespace chromesh::test;

TEST_CASE("the algorithms of the first release keep their transcripts") {
  const topology::ColoredGraph petersen{topology::petersen(), {}};
  const topology::ColoredGraph regular{topology::random_regular(2000, 8, 1), {}};
  const topology::ColoredGraph complete{topology::complete(41), {}};
  const topology::ColoredGraph hubs{topology::preferential_attachment(3000, 3, 1), {}};
  const topology::ColoredGraph spider = topology::spider(60);
  struct Pin {
    const char* algorithm;
    const topology::ColoredGraph& input;
    const char* by_default;
    const char* narrow_and_permuted;
  };
  const std::vector<Pin> pins{
      {"adaptive", petersen, "e8a59360b0d4c721382b68d8376a198d",
       "a832892eed926a4b329629d6802d0318"},
      {"adaptive", regular, "bc88e1811f5b70cf37f822eb929b93e4", "5f2dbd43148fbfa448e663f09ead0e60"},
      {"adaptive", complete, "50ed2912185636efc2f327623a5bf751",
       "5932f82c67e373328b5124801abff809"},
      {"adaptive", hubs, "dac97aa8078e585d4904f94dfc9eaee5", "f0a5bcae322d908fe2166f75c3808f01"},
      {"adaptive", spider, "b52201f780b417772fd4f1e70648aa3f", "84eef3c44299b8f9624281fbff585102"},
      {"vizing", petersen, "e8a59360b0d4c721382b68d8376a198d", "a832892eed926a4b329629d6802d0318"},
      {"vizing", regular, "66bfcd385f27caf59c42c48c0306e9ab", "0a2ecd7f9d42c5679d241bd115422766"},
      {"vizing", complete, "6687084e07218a47c60b245568cd1e97", "acb33d9ce6bd27a372b7ebc12c76d25c"},
      {"vizing", hubs, "dac97aa8078e585d4904f94dfc9eaee5", "f0a5bcae322d908fe2166f75c3808f01"},
      {"vizing", spider, "c3f5797d37a8a117873515d2924e96ea", "b25df60ed5c0ceef0825dbaae25fee3f"},
      {"greedy", petersen, "9a3d46fb4b2d02a0f8f679e83d7e21b6", "57974b300608cc7cdc45f5df0bd57e3a"},
      {"greedy", regular, "431f2df98fcccd4f7b613648a7dbaca3", "db6373fb984e1f1fd154c1fb0c57ce32"},
      {"greedy", complete, "9142e47ba372d5ae87bf0ecc742b8f34", "d0f02fea39da8f3ac68cbcacde644264"},
      {"greedy", hubs, "ae1ab84d0f0f6b993232512564efd326", "f3afdc8d775583196adeec94144ff5f3"},
      {"greedy", spider, "892d97a766057a372c1484e68c918d9e", "a587c59b0c5abb0b1591bbd643e32563"},
      {"heartbeat", petersen, "36843bfcd0eab19bae337cd131d6fb03",
       "fd74c5ea95c4b8134d40f5f3323c9b4a"},
      {"heartbeat", regular, "facba0b8f178cba14aca00b428805910",
       "4d474510f54a02c38f8901413e90bdbe"},
      {"heartbeat", complete, "bca28cfb4511c4f5a8deea2a12f4cd9e",
       "eb70c6d354d88432480c4619486c2291"},
      {"heartbeat", hubs, "da5665397c27b91112a1041b4a7db977", "de744364884d4e13fbd085cdbfe6748c"},
      {"heartbeat", spider, "61ce99b5b3f9c3bf1e24e77dbce09e1b", "f8d0dea37f352997dcdefc0114df1a30"},
  };
  for (const Pin& pin : pins) {
    CAPTURE(pin.algorithm, pin.input.graph.vertices());
    const auto transcript = [&](JobOptions options) {
      options.initial = pin.input.coloring;
      return solve(pin.input.graph, algorithm(pin.algorithm), options).stats.transcript;
    };
    CHECK(transcript({}) == pin.by_default);
    CHECK(transcript({.cap_bits = 16, .id_seed = 7}) == pin.narrow_and_permuted);
  }
}
