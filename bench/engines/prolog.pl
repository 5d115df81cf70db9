% SWI-Prolog's rdf_db on WordNet. It prints one figure a line, as the other engines' processes do.
% Its goals are ordered by hand, and read no term into JavaScript, so its query times flatter it.
%
%   swipl prolog.pl -- wordnet.rdf SCRATCH_FILE

:- use_module(library(semweb/rdf_db)).
:- use_module(library(aggregate)).
:- use_module(library(solution_sequences)).
:- rdf_register_prefix(wns, 'http://www.cogsci.princeton.edu/~wn/schema/').
:- initialization(main, main).

query('all-nouns') :- rdf(_, rdf:type, wns:'Noun').
query('right-noun') :- rdf(X, wns:wordForm, literal(right)), rdf(X, rdf:type, wns:'Noun').
query('multi-category') :-
    distinct(L, ( rdf(C1, rdfs:subClassOf, wns:'LexicalConcept'), rdf(S1, rdf:type, C1),
                  rdf(S1, wns:wordForm, L), rdf(S2, wns:wordForm, L), rdf(S2, rdf:type, C2),
                  C1 \== C2, rdf(C2, rdfs:subClassOf, wns:'LexicalConcept') )).
query('kinds-of-animal') :-
    distinct(X, ( rdf(C, wns:wordForm, literal(animal)), rdf_reachable(X, wns:hyponymOf, C) )).
query('named-people') :-
    distinct(X, ( rdf(C, wns:wordForm, literal(person)), rdf_reachable(K, wns:hyponymOf, C), rdf(X, rdf:type, K) )).
query('gloss-substring') :- rdf(_, wns:glossaryEntry, literal(substring(nobel), _)).

:- meta_predicate timed(0, -).

timed(Goal, Ms) :- get_time(Start), once(Goal), get_time(End), Ms is (End - Start) * 1000.

report_load(Name, Goal) :-
    timed((Goal, rdf(_, rdf:type, wns:'Noun')), Ms),
    rdf_statistics(triples(Triples)),
    format('{"name":"~w","value":~3f,"answer":~d}~n', [Name, Ms, Triples]),
    flush_output.

report_query(Name) :-
    timed(aggregate_all(count, query(Name), Rows), First),
    findall(Ms, (between(1, 3, _), timed(aggregate_all(count, query(Name), _), Ms)), Times),
    msort(Times, [_, Median, _]),
    format('{"name":"~w","value":~3f,"first":~3f,"answer":~d}~n', [Name, Median, First, Rows]),
    flush_output.

main([Document, Scratch]) :-
    report_load('load RDF/XML', rdf_load(Document, [silent(true), cache(false)])),
    forall(clause(query(Name), _), report_query(Name)),
    rdf_save_db(Scratch),
    rdf_reset_db,
    report_load('open snapshot', rdf_load_db(Scratch)).
