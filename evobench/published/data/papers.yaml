# The settings under which each table was made. A rerun under others is `not comparable`.
# A table without a budget prints the evaluations of each row.
meca:
  title: MECA
  citation: >-
    Mu, Jiao and Liu, "M-Elite coevolutionary algorithm for numerical optimization",
    Journal of Software 20(11), 2925-2938, 2009
  suite: meca
  tables:
    1: {trials: 50, budget: 300000}
    2: {trials: 50, budget: 300000}
    3:
      trials: 50
      budget: 200000
      variants:  # CCGA and CPSO are quoted from van den Bergh and Engelbrecht
        F05: {name: rosenbrock-pairs}
        F10: {name: ackley, bounds: [-30, 30]}
    4: {trials: 10, budget: 300000}
    5: {trials: 50, budget: 300000}
    6: {trials: 10, budget: 300000}
    Figure 9: {trials: 50, budget: 300000}
    Figure 10: {trials: 50, budget: 300000}
  claims:  # the prose of its sections 5.5 and 5.6. A success is one by its eq. 24.
    - id: S1
      table: 5
      metric: seconds
      problems: [F02, F06, F09, F11, F14, F15]
      relations: [MECA < SGA, MECA < OEA, SGA < OEA]
    - &succeeds
      id: P1
      table: Figure 9
      text: every run succeeds for Pcu from 0.1 to 0.9
      kind: threshold
      metric: error
      problems: F02
      algorithms: pcu=0.1..0.9
      below: 1e-5
    - {<<: *succeeds, id: P2, problems: F03}
    - {<<: *succeeds, id: P3, problems: F08, below: 0.125695}
    - id: P4
      table: Figure 9
      metric: error
      problems: F11
      below: 1e-5
      relations: [pcu=0.1..0.4 < pcu=0.5..1]
    - id: P5
      table: Figure 9
      metric: error
      problems: [F02, F03]
      relations: [pcu=0.1..0.4 < pcu=0.5..1]
    - &succeeds_too
      <<: *succeeds
      id: M1
      table: Figure 10
      text: every run succeeds for M from 3 to 90
      algorithms: elites=3..90
    - {<<: *succeeds_too, id: M2, problems: F03}
    - {<<: *succeeds_too, id: M3, problems: F08, below: 0.125695}
    - id: M4
      table: Figure 10
      metric: error
      problems: F11
      below: 1e-5
      relations: [elites=50..90 < elites=3..40]
    - <<: *succeeds_too
      id: M5
      text: every run ends at exactly 0 for M = 90
      problems: F11
      algorithms: elites=90
      below: 1e-300
    - id: M6
      table: Figure 10
      metric: error
      problems: [F02, F03]
      relations: [elites=10..20 < elites=3..5, elites=10..20 < elites=30..90]

nea:
  title: NEA
  citation: >-
    Wang, Jiao and Zhang, "A new evolutionary algorithm for unconstrained nonlinear global
    optimization problems and its convergence", Acta Electronica Sinica 30(12), 2002
  suite: nea
  tables:
    1: {trials: 30}
    2: {trials: 30}
    3:
      trials: 30
      variants:  # MMO and AMMO are quoted from Chellapilla
        f9: {name: noisy-terms-quartic}
  claims:  # the prose of its section 6: its solutions are far better than these
    - &better
      id: Q1
      table: 1
      kind: quoted
      metric: error
      problems: [f1, f2, f3, f4]
      algorithms: [NEA, FES]
    - {<<: *better, id: Q2, table: 2, problems: [f2, f4, f7, f8], algorithms: [NEA, PSO, EO]}
    - <<: *better
      id: Q3
      table: 3
      problems: [f2, f3, f4, f7, f8, f10, f11, f12]  # on f9 they seem to have run another function
      algorithms: [NEA, MMO, AMMO]

sps-sos:
  title: SPS-SOS
  citation: >-
    Wang and Ma, "Elite symbiotic organisms search algorithm based on subpopulation stretching
    operation"
  suite: sps-sos
  tables:
    2: {trials: 30, budget: 80000}
    3: {trials: 30, budget: 80000}
    4: {trials: 30, budget: 80000}
  claims:  # the prose under each table, on the functions where it says that SPS-SOS is ahead
    - &more_accurate
      id: Q1
      table: 2
      kind: quoted
      metric: error
      problems: [f9, f10, f13, f14, f15, f17]
      algorithms: [SPS-SOS, MSASOS]
    - <<: *more_accurate
      id: Q2
      table: 3
      problems: [f1, f7, f8, f10, f11, f12, f13, f14, f15, f16, f17]
      algorithms: [SPS-SOS, MDE]
    - <<: *more_accurate
      id: Q3
      table: 3
      problems: [f1, f2, f3, f4, f5, f7, f8, f9, f10, f11, f12, f13, f14, f15, f16, f17]
      algorithms: [SPS-SOS, IGSA/PSO]
    - <<: *more_accurate
      id: Q4
      table: 3
      problems: [f1, f2, f3, f6, f7, f8, f9, f10, f11, f12, f13, f14, f15, f16, f17]
      algorithms: [SPS-SOS, distABC]
    - {<<: *more_accurate, id: Q5, table: 3, problems: [], algorithms: [SPS-SOS, ADN-RSN-PSO]}
    - &quicker
      id: Q6
      table: 4
      kind: quoted
      metric: evaluations_to_target
      algorithms: [SPS-SOS, IGSA/PSO, distABC, ADN-RSN-PSO]
    - <<: *quicker
      id: Q7
      problems: [f1, f2, f3, f4, f5, f6, f7, f8, f10, f11, f12, f13, f14, f15, f16, f17]
      algorithms: [SPS-SOS, MDE]
    - {<<: *quicker, id: Q8, problems: f9, targets: [1e2, 1e-2], algorithms: [SPS-SOS, MDE]}

ecpm-moma:
  title: ECPM-MOMA
  citation: >-
    Zhang, Li and Lin, "A multi-objective memetic optimization algorithm based on ecological
    population preying-competition model", Acta Electronica Sinica 43(8), 2015
  suite: ecpm-moma
  tables:
    claims: {trials: 50, budget: 50000}
  alike: {convergence: 1.5, spread: 1.15}
  claims:  # the prose of its section 4.3
    - id: C1
      metric: convergence
      problems: ZDT1
      relations: [ECPM-MOMA ~ SPEA2, ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C2
      metric: convergence
      problems: ZDT2
      relations: [ECPM-MOMA ~ SPEA2, ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C3
      metric: convergence
      problems: ZDT3
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C4
      metric: convergence
      problems: ZDT4
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C5
      metric: convergence
      problems: DTLZ1
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C6
      metric: convergence
      problems: DTLZ2
      relations: [ECPM-MOMA ~ SPEA2, ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C7
      metric: convergence
      problems: DTLZ3
      relations: [ECPM-MOMA ~ PESA-II, ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < MOEA/D-DE]
    - id: C8
      metric: convergence
      problems: DTLZ4
      relations: [ECPM-MOMA ~ NSGA-II, ECPM-MOMA ~ SPEA2, ECPM-MOMA ~ MOEA/D-DE, ECPM-MOMA < PESA-II]
    - id: C9
      metric: convergence
      problems: DTLZ5
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: C10
      metric: convergence
      problems: DTLZ6
      relations: [MOEA/D-DE < ECPM-MOMA, MOEA/D-DE < NSGA-II, MOEA/D-DE < SPEA2, MOEA/D-DE < PESA-II]
    - id: C11
      metric: convergence
      problems: DTLZ7
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D1
      metric: spread
      problems: KUR
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D2
      metric: spread
      problems: ZDT1
      relations: [ECPM-MOMA ~ MOEA/D-DE, ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II]
    - id: D3
      metric: spread
      problems: ZDT2
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, MOEA/D-DE < ECPM-MOMA]
    - id: D4
      metric: spread
      problems: ZDT3
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D5
      metric: spread
      problems: ZDT4
      relations: [ECPM-MOMA ~ MOEA/D-DE, ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II]
    - id: D6
      metric: spread
      problems: DTLZ1
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D7
      metric: spread
      problems: DTLZ2
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D8
      metric: spread
      problems: DTLZ3
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < SPEA2, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: D9
      metric: spread
      problems: DTLZ4
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, MOEA/D-DE < ECPM-MOMA]
    - id: D10
      metric: spread
      problems: DTLZ5
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, MOEA/D-DE < ECPM-MOMA]
    - id: D11
      metric: spread
      problems: DTLZ6
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, MOEA/D-DE < ECPM-MOMA]
    - id: D12
      metric: spread
      problems: DTLZ7
      relations: [ECPM-MOMA < NSGA-II, ECPM-MOMA < PESA-II, ECPM-MOMA < MOEA/D-DE]
    - id: T1
      text: every run converges to under 1e-2
      kind: threshold
      metric: convergence
      problems: [KUR, ZDT1, ZDT2, ZDT3]
      below: 1e-2
    - id: T2
      text: all but PESA-II find the front (read as 90% of runs under 1e-2)
      kind: threshold
      metric: convergence
      problems: ZDT4
      algorithms: [ECPM-MOMA, NSGA-II, SPEA2, MOEA/D-DE]
      below: 1e-2
      share: 0.9
    - &almost
      id: T3
      text: almost every run converges to under 1e-2 (read as 90%)
      kind: threshold
      metric: convergence
      problems: DTLZ4
      below: 1e-2
      share: 0.9
    - {<<: *almost, id: T4, problems: DTLZ5}
    - {<<: *almost, id: T5, problems: DTLZ7}
    - <<: *almost
      id: T6
      text: ECPM-MOMA is satisfactory (read as 90% of runs under 1e-2)
      problems: DTLZ6
      algorithms: ECPM-MOMA
    - id: T7
      text: SPEA2 spreads best on 9 of the 12 problems
      kind: wins
      problem_count: 12
      metric: spread
      algorithms: [SPEA2, ECPM-MOMA, NSGA-II, PESA-II, MOEA/D-DE]
      share: 0.75
    - id: T8
      text: SPEA2 spreads best overall
      kind: best
      problem_count: 12
      metric: spread
      algorithms: [SPEA2, ECPM-MOMA, NSGA-II, PESA-II, MOEA/D-DE]
    - id: T9
      text: ECPM-MOMA spreads best of the cheap algorithms
      kind: best
      problem_count: 12
      metric: spread
      algorithms: [ECPM-MOMA, NSGA-II, PESA-II, MOEA/D-DE]
    - id: T10
      text: ECPM-MOMA is best overall
      kind: best
      problem_count: 12
      metric: [convergence, spread]
      algorithms: [ECPM-MOMA, NSGA-II, SPEA2, PESA-II, MOEA/D-DE]
    - id: T11
      text: SPEA2 takes longer than ECPM-MOMA and NSGA-II (argued in the paper, timed here)
      kind: last
      problem_count: 12
      metric: seconds
      algorithms: [SPEA2, ECPM-MOMA, NSGA-II]

shade:
  title: SHADE
  citation: >-
    Tanabe and Fukunaga, "Success-history based parameter adaptation for differential evolution",
    IEEE Congress on Evolutionary Computation, 2013
  suite: cec2013
  tables:
    1: {trials: 51, budget: 10000*D, values: errors}

nsga3:
  title: NSGA-III
  citation: >-
    Li, Deb, Zhang and Kwong, "An evolutionary many-objective optimization algorithm based on
    dominance and decomposition", IEEE Transactions on Evolutionary Computation 19(5), 2015
  suite: dtlz
  tables:
    VI:
      trials: 20
      metric: igd
      metrics: deb-jain
      budgets: {  # the row's generations times NSGA-III's population
        DTLZ1 M3: 36800, DTLZ1 M5: 127200, DTLZ1 M8: 117000,
        DTLZ1 M10: 276000, DTLZ1 M15: 204000,
        DTLZ2 M3: 23000, DTLZ2 M5: 74200, DTLZ2 M8: 78000,
        DTLZ2 M10: 207000, DTLZ2 M15: 136000,
        DTLZ3 M3: 92000, DTLZ3 M5: 212000, DTLZ3 M8: 156000,
        DTLZ3 M10: 414000, DTLZ3 M15: 272000,
        DTLZ4 M3: 55200, DTLZ4 M5: 212000, DTLZ4 M8: 195000,
        DTLZ4 M10: 552000, DTLZ4 M15: 408000,
      }

lshade:
  title: L-SHADE
  citation: >-
    Tanabe and Fukunaga, "Improving the search performance of SHADE using linear population size
    reduction", IEEE Congress on Evolutionary Computation, 2014
  suite: cec2014
  tables:
    1: {trials: 51, budget: 10000*D, values: errors}

jso:
  title: jSO
  citation: >-
    Brest, Maučec and Bošković, "Single objective real-parameter optimization: Algorithm jSO",
    IEEE Congress on Evolutionary Computation, 2017
  suite: cec2017
  tables:
    D10: {trials: 51, budget: 10000*D, values: errors}
    D30: {trials: 51, budget: 10000*D, values: errors}

gwo:
  title: GWO
  citation: >-
    Mirjalili, Mirjalili and Lewis, "Grey wolf optimizer", Advances in Engineering Software 69, 2014
  suite: classic23-matlab
  tables:  # the budget is that of the authors' code: 30 wolves for 500 generations
    5: {trials: 30, budget: 15000}
    6: {trials: 30, budget: 15000}
    7: {trials: 30, budget: 15000}
