// What is typed, by data set. The first text of each also pays for the indexes that are built on first use.
export const TEXTS = {
  wordnet: [
    "rivers in Europe",
    "Einstein",
    "Albert Einstien",
    "German physicists",
    "types of hunting dog",
    "rivers in Germany or Austria",
    "invented the mercury thermometer",
    "a large African animal with a long neck",
  ],
  cities: [
    "capitals in Europe",
    "Paris France",
    "population of Lyon",
    "cities in Japan with population over 1 million",
    "5 most populous cities in Germany",
    "countries in Europe that do not border Germany",
    "capital of the largest country in Asia",
    "largest city",
  ],
};
