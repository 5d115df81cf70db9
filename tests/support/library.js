/** A little of everything that a search can meet. */
export const LIBRARY = `
:Book rdfs:subClassOf :Work . :Textbook rdfs:subClassOf :Book . :Article rdfs:subClassOf :Work . :Volume owl:equivalentClass :Book .
:Work rdfs:subClassOf owl:Thing . :Person rdfs:subClassOf owl:Thing . :Professor rdfs:subClassOf :Person .
:title rdfs:subPropertyOf rdfs:label . :author rdfs:subPropertyOf :creator . :writer owl:equivalentProperty :author .
:prolog skos:prefLabel "Prolog" ; skos:broader :logic . :logic skos:prefLabel "logic" . :science skos:narrower :logic .
:bratko a :Professor ; rdfs:label "Bratko" ; :bornIn :ljubljana . :sterling a :Person ; rdfs:label "Sterling" . :zola a :Person ; rdfs:label "Émile Zola" ; :bornIn :paris .
:ljubljana rdfs:label "Ljubljana" ; :partOf :slovenia . :slovenia :partOf :Europe . :paris :partOf :france . :france :partOf :Europe .
:bratkoBook a :Textbook ; :title "Prolog Programming" ; :author :bratko ; :year 1986 ; :pages 700 ; :subject :prolog ; :publishedBy "Addison-Wesley" .
:art a :Book ; :title "The Art of Prolog" ; :author :sterling ; :year "1994" ; :pages 552.0 ; :subject :prolog .
:germinal a :Book ; :title "Germinal"@fr ; :writer :zola ; :issued "1885-03-01"^^xsd:date .
:diary a :Volume ; :title "A diary" .
:paper a :Article ; :title "On logic" ; :creator :bratko ; :year 1999 ; :pages 9 ; :subject :logic .
`;

/** The local names of the hits of each search. */
export const SEARCHES = {
  books: "art bratkoBook diary germinal",
  "<http://example.org/Textbook>": "bratkoBook",
  "Work [creator: Bratko]": "bratkoBook paper",
  'Book [author: Bratko | Sterling, not published by, title: "*Prolog"]': "art",
  "Book [author:emile zola]": "germinal",
  "Book [title: ‘germinal’]": "germinal",
  "Work [title ~ prolog ART]": "art",
  "Work [title ~ prolo]": "",
  "Work [author ~ zola]": "germinal",
  "Work [subject: science]": "art bratkoBook paper",
  "Work [subject = logic]": "paper",
  "Work [subject != logic]": "art bratkoBook",
  "Work [author: Professor]": "bratkoBook",
  "Work [year: 1994]": "art",
  "Work [pages = 552]": "art",
  "Work [year >= 1990, year < 1999]": "art",
  "Work [issued < 1900-01-01]": "germinal",
  "Work [author: Person [not born in]]": "art",
  "Work [author: [bornIn/partOf+: Europe]]": "bratkoBook germinal",
  "Person [^author/year < 1990]": "bratko",
  "Work [NOT creator] SHOW title SORT title DESC LIMIT 5": "diary",
  "kinds of Work": "Article Book Textbook Volume",
  "kinds of science [prefLabel: pro*]": "prolog",
};
