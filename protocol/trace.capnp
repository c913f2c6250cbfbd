# The frames of a trace file. docs/locality.md describes the file around them.
# Fields are only ever added; a change of meaning raises the version in trace.hpp.
@0xb1f3a9c4e7d25801;

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("chromesh::schema");

struct TraceFrame {
  union {
    header @0 :Header;          # first
    names @1 :List(Text);       # version 1 only, in place of `vertices`
    vocabulary @2 :Vocabulary;  # of the rounds that follow
    round @3 :Round;            # a busy round takes several frames
    end @4 :End;                # last
    vertices @5 :List(Vertex);  # the next ones, by number: all that the run will ever have
    change @6 :Change;          # before the messages of its round
    outputs @7 :List(Output);   # of the next vertices, if the run finished or met its round limit
  }

  struct Header {
    release @0 :Text;
    algorithm @1 :Text;
    maxDegree @2 :UInt32;
    capBits @3 :UInt32;
    vertices @4 :UInt32;         # with the two above and the two below, what programs were told
    idLimit @5 :UInt64;
    mayLoseMessages @6 :Bool;
    options @7 :List(Setting);   # of the algorithm
    settings @8 :List(Setting);  # those of id-seed, id-bits, port-seed and assume-* that were given
  }

  struct Setting {
    name @0 :Text;
    value @1 :UInt64;
  }

  # Other frames refer to a vertex by its number, which is its place among these. A vertex has a
  # port for every link that it will ever have.
  struct Vertex {
    name @0 :Text;
    position @1 :UInt32;         # among the graph's names; those that join come last
    neighbors @2 :List(UInt32);  # by port
    start @3 :Start;
  }

  struct Start {
    id @0 :UInt32;  # as its program was told
    degree @1 :UInt32;
    colors @2 :List(UInt32);
    portsToCome @3 :List(UInt32);
    absent @4 :Bool;
    input @5 :List(Int64);  # one or none
    portInputs @6 :List(Int64);
  }

  struct Output {
    values @0 :List(UInt32);  # by port
    own @1 :List(Int64);      # one or none
  }

  struct Change {
    round @0 :UInt64;
    kind @1 :Kind;
    vertex @2 :UInt32;     # that leaves or joins
    links @3 :List(Link);
    lost @4 :Bool;
    vertices @5 :UInt32;   # these two are what a restart tells the programs
    maxDegree @6 :UInt32;

    enum Kind {
      linkDown @0;
      linkUp @1;
      leave @2;
      join @3;
      restart @4;
    }
  }

  struct Link {
    source @0 :UInt32;
    target @1 :UInt32;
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
    violated @2 :Bool;    # whether that was a violation of the model
    silent @3 :List(UInt32);  # the vertices whose daemons handed nothing over
    lastSlot @4 :UInt64;      # the last round that every vertex completed
    lastTick @5 :UInt64;
    soundSlot @6 :UInt64;     # the last such round within the round limit, and before any in
    soundTick @7 :UInt64;     # which a message was late
    lateMessages @8 :UInt64;
  }
}
