// Whole numbers of any size. The schedule's formulas use them; no vertex computes with one.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <cstdint>

namespace chromesh::coloring::paper {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                          boost::multiprecision::et_off>;

/// As bits_for(): the width that holds every number up to `largest`.
inline unsigned width_of(const Big& largest) {
  return largest == 0 ? 0 : static_cast<unsigned>(msb(largest)) + 1;
}

/// The number, or 2^64-1 if it is larger.
inline std::uint64_t saturated(const Big& number) {
  return width_of(number) > 64 ? ~std::uint64_t{0} : number.convert_to<std::uint64_t>();
}

}  // namespace chromesh::coloring::paper
