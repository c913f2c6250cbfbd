# Every byte that chromesh sends or journals. docs/architecture.md describes the exchange.
# Any change raises a version in version.hpp. Whatever a journal has ever held stays readable, and
# Greeting, Hello and Farewell stay as they are, so that unlike releases can refuse each other.
@0xd3c6fbb4d4c1aee0;

using Cxx = import "/capnp/c++.capnp";
$Cxx.namespace("chromesh::schema");

# ---- Between neighbors, over UDP

struct Datagram {
  turn @0 :UInt64;
  stampMicros @1 :UInt64;
  bits @2 :UInt32;
  isRequest @3 :Bool;
  payload @4 :Data;
  barrierFreeMicros @5 :UInt64;
}

# ---- Enums. The build turns these into the enums of chromesh/protocol/enums.hpp.

enum Memory {  # where a daemon holds the state of its seat
  none @0;
  journal @1;
  live @2;
}

enum FaultKind {
  crash @0;
  pause @1;
  cut @2;
}

enum FarewellKind {
  finished @0;
  abandoned @1;
  refused @2;
  displaced @3;  # another daemon took the seat before it had reported a step
}

enum BreachKind {
  noLink @0;
  aboveCap @1;
  secondMessage @2;
  earlyWake @3;
}

enum Side {  # of a message
  sender @0;
  receiver @1;
}

enum ChangeKind {
  linkDown @0;
  linkUp @1;
  leave @2;
  join @3;
}

enum JitterShape {
  uniform @0;
  exponential @1;
  lognormal @2;
  pareto @3;
}

enum Incident {  # what can happen to a datagram apart from plain delivery
  askedAgain @0;
  injectedDrop @1;
  injectedDuplicate @2;
  injectedCorruption @3;
  injectedDelay @4;
  wrongSize @5;
  unauthentic @6;
  stale @7;
}

# ---- Shared parts

struct Endpoint {
  address @0 :Data;  # 16 bytes; IPv4 is mapped
  port @1 :UInt16;
}

struct LinkEnd {
  vertex @0 :UInt32;
  port @1 :UInt32;
}

struct Failure {
  text @0 :Text;
  vertex @1 :UInt32 = 0xffffffff;  # whose program threw, if one did
  damaged @2 :Bool;
}

struct Flow {
  peer @0 :UInt32;
  count @1 :UInt32;
  digest @2 :UInt64;
}

struct ListRequest {
  turn @0 :UInt64;
  peer @1 :UInt32;
  side @2 :Side;
}

struct Delivery {
  vertex @0 :UInt32;
  port @1 :UInt32;
  bits @2 :UInt32;
  payload @3 :Data;
}

struct Changes {
  vertices @0 :List(OfVertex);
  restart @1 :Restart;

  struct OfVertex {
    kind @0 :ChangeKind;
    vertex @1 :UInt32;
    port @2 :UInt32;
  }

  struct Restart {
    vertices @0 :UInt32;
    maxDegree @1 :UInt32;
  }
}

# ---- From the coordinator to a daemon, over TLS

struct Order {
  union {
    greeting @0 :Greeting;
    assignment @1 :Assignment;
    addresses @2 :List(Address);
    open @3 :Open;
    fault @4 :Fault;
    gather @5 :Void;
    farewell @6 :Farewell;
    listRequest @7 :ListRequest;
    awaited @8 :Awaited;
    fetch @9 :Fetch;
    status @10 :Status;
    inquiry @11 :Inquiry;
    lostLinks @12 :List(LinkEnd);
  }

  struct Greeting {
    protocol @0 :UInt32;
    run @1 :UInt64;
  }

  struct Assignment {
    seat @0 :UInt32;
    algorithm @1 :Text;
    vertices @2 :UInt32;
    maxDegree @3 :UInt32;
    capBits @4 :UInt32;
    options @5 :List(Option);
    hosted @6 :List(Vertex);
    reportedSteps @7 :UInt64;
    deadlineMicros @8 :UInt32;
    faultSeed @9 :UInt64;
    recordMessages @10 :Bool;
    latestTurn @11 :UInt64;
    recordEvents @12 :Bool;
    peers @13 :UInt32;
    linkFaults @14 :List(LinkFaults);
    idLimit @15 :UInt64;
    vertexInputs @16 :List(Int64);
    portInputs @17 :List(Int64);
  }

  struct Option {
    name @0 :Text;
    value @1 :UInt64;
  }

  struct Vertex {
    id @0 :UInt32;
    colors @1 :List(UInt32);
    links @2 :List(Link);
    stepMicros @3 :UInt32;
    toldId @4 :UInt32;
    absent @5 :Bool;
  }

  struct Link {
    farPort @0 :UInt32;
    sendKey @1 :Data;
    receiveKey @2 :Data;
    faults @3 :UInt32;
    peer @4 :UInt32;
    down @5 :Bool;
  }

  struct LinkFaults {
    drop @0 :Float32;
    duplicate @1 :Float32;
    corrupt @2 :Float32;
    delayMicros @3 :UInt32;
    jitterMicros @4 :UInt32;
    jitterShape @5 :JitterShape;
    burstEnter @6 :Float32;
    burstLeave @7 :Float32;
    rateKbit @8 :Float32;
    resendMicros @9 :UInt32;
    roundTripMicros @10 :UInt32;
  }

  struct Address {
    end @0 :LinkEnd;
    neighbor @1 :Endpoint;
  }

  struct Open {
    turn @0 :UInt64;
    slot @1 :UInt64;
    tick @2 :UInt64;
    expected @3 :List(Flow);
    oversize @4 :List(UInt32);
    changes @5 :Changes;
  }

  struct Awaited {
    turn @0 :UInt64;
    ends @1 :List(LinkEnd);
  }

  struct Fetch {
    offset @0 :UInt64;
    mostBytes @1 :UInt32;
  }

  struct Fault {
    kind @0 :FaultKind;
    micros @1 :UInt64;
    ends @2 :List(LinkEnd);
  }

  struct Inquiry {
    silentMicros @0 :UInt64;
  }

  struct Status {
    phase @0 :Text;
    round @1 :Text;
    stage @2 :Text;
    activeRounds @3 :UInt64;
    messages @4 :UInt64;
    roundsPerSecond @5 :Float64;
    runningMicros @6 :UInt64;
    waitedMicros @7 :UInt64;
    daemons @8 :UInt32;
    connected @9 :UInt32;
    waitingFor @10 :List(Text);
  }

  struct Farewell {
    kind @0 :FarewellKind;
    reason @1 :Text;
  }
}

# ---- From a daemon to the coordinator, over TLS

struct Reply {
  union {
    hello @0 :Hello;
    ready @1 :List(Endpoint);
    reportV1 @2 :ReportV1;  # only in journals of version 1
    outputs @3 :Outputs;
    failure @4 :Failure;
    logPiece @5 :LogPiece;
    report @6 :Report;
    overdue @7 :Overdue;
    listing @8 :Listing;
    waiting @9 :Waiting;
    statusRequest @10 :Void;
  }

  struct LogPiece {
    offset @0 :UInt64;
    bytes @1 :Data;
  }

  struct Hello {
    protocol @0 :UInt32;
    release @1 :Text;
    seat @2 :UInt32 = 0xffffffff;
    memory @3 :Memory;
    build @4 :Text;
    executable @5 :Text;
  }

  struct Report {
    turn @0 :UInt64;
    seat @1 :UInt32;
    lastVertex @2 :UInt32;
    steps @3 :UInt64;
    wakeSlot @4 :UInt64;
    wakeTick @5 :UInt64;
    waker @6 :UInt32;
    sizes @7 :List(Count);
    events @8 :List(Count);
    sent @9 :List(Flow);
    received @10 :List(Flow);
    breach @11 :Breach;
    failure @12 :Failure;
    incidents @13 :List(UInt64);  # by Incident
    lastPort @14 :UInt32 = 0xffffffff;
    linksMicros @15 :UInt64;
    resendsMicros @16 :UInt64;
    computingMicros @17 :UInt64;
    barrierFreeMicros @18 :UInt64;
  }

  struct Count {
    value @0 :UInt32;
    times @1 :UInt64;
  }

  struct Breach {
    kind @0 :BreachKind;
    vertex @1 :UInt32;
    port @2 :UInt32;
    bits @3 :UInt32;
    wakeSlot @4 :UInt64;
    wakeTick @5 :UInt64;
  }

  struct Overdue {
    turn @0 :UInt64;
    peers @1 :List(UInt32);
  }

  struct Waiting {
    turn @0 :UInt64;
    messages @1 :UInt64;
    ends @2 :List(LinkEnd);
    asked @3 :Bool;
  }

  struct Listing {
    request @0 :ListRequest;
    messages @1 :List(Listed);
  }

  struct Listed {
    vertex @0 :UInt32;
    port @1 :UInt32;
    bits @2 :UInt32;
  }

  struct VertexValue {
    vertex @0 :UInt32;
    value @1 :Int64;
  }

  struct Outputs {
    values @0 :List(List(UInt32));
    transcriptLow @1 :UInt64;
    transcriptHigh @2 :UInt64;
    missing @3 :List(LinkEnd);
    incidents @4 :List(UInt64);
    failure @5 :Failure;
    logBytes @6 :UInt64;
    vertexValues @7 :List(VertexValue);
  }
}

# ---- In a daemon's log

struct LogEntry {
  slot @0 :UInt64;
  tick @1 :UInt64;
  events @2 :List(Event);
  messages @3 :List(Delivery);

  struct Event {
    vertex @0 :UInt32;
    kind @1 :UInt32;
    value0 @2 :UInt32;
    value1 @3 :UInt32;
    value2 @4 :UInt32;
    value3 @5 :UInt32;
    value4 @6 :UInt32;
  }
}

# ---- In journals

struct Record {
  union {
    seat :group {  # opens a daemon's journal
      run @0 :UInt64;
      index @1 :UInt32;
    }
    inputs @2 :Inputs;
    run @3 :Run;  # opens the coordinator's journal
    closedRoundV1 @4 :ClosedRoundV1;
    finished @5 :Void;
    closedRound @6 :ClosedRound;
    loss @7 :Loss;
  }

  struct Inputs {
    turn @0 :UInt64;
    slot @1 :UInt64;
    tick @2 :UInt64;
    vertices @3 :List(UInt32);
    deliveries @4 :List(Delivery);
    changes @5 :Changes;
  }

  struct Run {
    id @0 :UInt64;
    secret @1 :Data;
    settings @2 :List(Setting);
    seats @3 :List(UInt32);
  }

  struct Setting {
    name @0 :Text;
    value @1 :Text;
  }

  struct Loss {
    seats @0 :List(UInt32);
    links @1 :List(LinkEnd);
    inOpenRound @2 :Bool;
  }

  struct ClosedRound {
    micros @0 :UInt64;
    lateMessages @1 :UInt64;
    reports @2 :List(Reply.Report);
  }
}

# ---- In journals of version 1, whose reports listed every step

struct ClosedRoundV1 {
  micros @0 :UInt64;
  reports @1 :List(Data);  # each an encoded Reply
}

struct ReportV1 {
  turn @0 :UInt64;
  steps @1 :List(Step);
  uses @2 :List(Use);
  events @3 :List(UInt32);  # six numbers each
  failure @4 :Failure;
  incidents @5 :List(UInt64);  # by Incident

  struct Step {
    vertex @0 :UInt32;
    received @1 :UInt32;
    sent @2 :UInt32;
    events @3 :UInt32;
    wakeSlot @4 :UInt64;
    wakeTick @5 :UInt64;
  }

  struct Use {
    port @0 :UInt32;
    bits @1 :UInt32;
  }
}
