% A configurator. Press 3 for the counts and dead ends, and choose a frame.
% The drive, the wheels and the colours have only the frame in common.
enum Frame = {City, Tour, Race, Cargo};
enum Gears = {Single, Hub, Cassette};
enum Link = {Chain, Belt};
enum Motor = {None, Rear, Crank};
enum Tyres = {Slick, Plain, Knobbly};
enum Brakes = {Rim, Disc, Drum};
enum Colour = {Black, White, Red, Green};

var Frame: frame;
var Gears: gears;
var Link: link;
var Motor: motor;
var Tyres: tyres;
var Brakes: brakes;
var bool: guards;
var Colour: paint;
var Colour: saddle;
var Colour: grips;

constraint :: "belt"      link = Belt -> gears != Cassette;
constraint :: "rear axle" motor = Rear -> gears = Cassette;
constraint :: "city"      frame = City -> link = Belt;
constraint :: "race"      frame = Race -> gears = Cassette /\ tyres = Slick;
constraint :: "cargo"     frame = Cargo -> motor != None /\ brakes != Rim;

constraint :: "clearance" tyres = Knobbly -> not guards /\ brakes != Rim;
constraint :: "drum"      brakes = Drum -> guards;
constraint :: "rain"      frame = City \/ frame = Tour -> guards;

constraint :: "contrast"  paint != saddle /\ saddle != grips /\ grips != paint;
constraint :: "leather"   saddle <= White /\ grips <= White;
constraint :: "team kit"  frame = Race -> paint = Red;

solve satisfy;
