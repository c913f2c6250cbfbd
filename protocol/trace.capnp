# The frames of a trace file. docs/locality.md describes the file around them.
# Fields are only ever added; a change of meaning raises the version in version.hpp.
@0xb1f3a9c4e7d25801;

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("chromesh::schema");

struct TraceFrame {
  union {
    header @0 :Header;          # first
    names @1 :List(Text);       # of the next vertices, by ID
    vocabulary @2 :Vocabulary;  # of the rounds that follow
    round @3 :Round;            # a busy round takes several frames
    end @4 :End;                # last
  }

  struct Header {
    release @0 :Text;
    algorithm @1 :Text;
    maxDegree @2 :UInt32;
    capBits @3 :UInt32;
  }

  struct Vocabulary {
    tagWidth @0 :UInt8;
    records @1 :List(Record);
  }

  struct Record {
    tag @0 :UInt64;
    name @1 :Text;
    fields @2 :List(Field);
  }

  struct Field {
    name @0 :Text;
    widths @1 :List(UInt8);
    isList @2 :Bool;
    lengthWidth @3 :UInt8;
  }

  struct Round {
    slot @0 :UInt64;
    tick @1 :UInt64;
    number @2 :Text;  # in decimal
    stage @3 :Text;
    messages @4 :List(Message);  # by sender, then port
  }

  struct Message {
    sender @0 :UInt32;
    port @1 :UInt32;
    receiver @2 :UInt32;
    bits @3 :UInt32;
    payload @4 :Data;  # first bit lowest
  }

  struct End {
    transcript @0 :Text;  # as in the stats; empty if a daemon's share is missing
    stopped @1 :Text;     # why the run did not finish, if it did not
  }
}
