#pragma once

#include "chromesh/protocol/control.hpp"

namespace chromesh::testing {

/// Of an Order or a Reply.
template <class Message>
wire::Bytes encoded(const Message& message) {
  wire::Bytes bytes;
  wire::append_encoded(bytes, message);
  return bytes;
}

}  // namespace chromesh::testing
