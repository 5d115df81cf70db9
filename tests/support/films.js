/** A small catalogue with classes, links, numbers, dates and a vocabulary, for questions in plain words. */
export const FILMS = `
:Documentary rdfs:subClassOf :Film . :Studio a rdfs:Class .
:Drum rdfs:subClassOf :Instrument . :Bongo rdfs:subClassOf :Drum . :Flute rdfs:subClassOf :Instrument .
:director rdfs:label "director", "directed by" . :partOf a owl:TransitiveProperty .
:tide a :Film ; rdfs:label "High Tide" ; :director :okafor ; :year 1984 ; :duration 95 ; :genre :western ; :studio :north ;
  rdfs:comment "A lighthouse keeper waits for a storm" .
:salt a :Film ; rdfs:label "Salt" ; :director :okafor ; :year 1991 ; :duration 142 ; :genre :comedy ; :studio :north .
:ember a :Film ; rdfs:label "Ember" ; :director :lindqvist ; :year 2003 ; :duration 88 ; :genre :comedy ; :studio :south ;
  :format "widescreen" .
:reef a :Documentary ; rdfs:label "The Reef" ; :director :moreau ; :year 2010 ; :duration 88 ; rdfs:comment "Life after a storm" .
:okafor a :Person ; rdfs:label "Ada Okafor" ; :birthDate "1950-04-02"^^xsd:date ; :livesIn :harwick ; :bornIn :selm ; :admires :moreau .
:lindqvist a :Person ; rdfs:label "Nils Lindqvist" ; :birthDate "1971-11-20"^^xsd:date ; :livesIn :selm ; :bornIn :harwick .
:moreau a :Person ; rdfs:label "Zoé Moreau", "莫罗"@zh ; :birthDate "1980-01-15"^^xsd:date ; :bornIn :selm ; :admires :lindqvist .
:north a :Studio ; rdfs:label "Northlight" ; :partOf :harwick ; :employees 1200 .
:south a :Studio ; rdfs:label "Southgate" ; :partOf :selm ; :employees 40 .
:harwick a :Town ; rdfs:label "Harwick" ; :partOf :arden . :selm a :Town ; rdfs:label "Selm" ; :partOf :brin .
:dunmore a :Town ; rdfs:label "Dunmore" ; :partOf :brin .
:arden a :Province ; rdfs:label "Arden" . :brin a :Province ; rdfs:label "Brin" .
:western rdfs:label "western" . :comedy rdfs:label "comedy" .
`;

/** The local names of the hits of each text. None of them leaves a word out. */
export const QUESTIONS = {
  films: "ember reef salt tide",
  "films by Ada Okafor": "salt tide",
  "films by Okafor": "salt tide",
  "anything by Ada Okafor": "salt tide",
  "films by 莫罗": "reef",
  "which films were directed by zoe moreau?": "reef",
  "films by Okafor or Moreau": "reef salt tide",
  "films not directed by Okafor": "ember reef",
  "Northlight films": "salt tide",
  comedies: "ember salt",
  "comedies by Okafor": "salt",
  "widescreen films": "ember",
  "films about a storm": "reef tide",
  "films without a studio": "reef",
  "the director of Ember": "lindqvist",
  "studios in Arden": "north",
  "studios in Dunmore": "",
  "people who live in Selm": "lindqvist",
  "people born in Selm": "moreau okafor",
  "people who admire Zoé Moreau": "okafor",
  "people who admire Ada Okafor": "",
  "people that Zoé Moreau admires": "lindqvist",
  "Harwick is in which province": "arden",
  "films by people born in Harwick": "ember",
  "films from 1991": "salt",
  "films before 2000": "salt tide",
  "films between 1990 and 2005": "ember salt",
  "people born after 1970": "lindqvist moreau",
  "studios with more than 1,000 employees": "north",
  "films with duration > 90": "salt tide",
  "films with duration over 88": "salt tide",
  "films longer than High Tide": "salt",
  "the longest film": "salt",
  "which film is the shortest": "ember reef",
  "the two newest films": "ember reef",
  "the youngest person": "moreau",
  "the person with the most films": "okafor",
  "films of the studio with the fewest employees": "ember",
  instruments: "Bongo Drum Flute",
  "types of drum": "Bongo",
  "Film [year > 2005]": "reef",
  "Film sort year limit 1": "tide",
};
