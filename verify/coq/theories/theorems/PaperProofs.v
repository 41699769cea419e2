(** The steps from the library to Paper.v. This file defines nothing and passes on none of its imports, so the
    statements of Paper.v can use only Spec.v and their own definitions. *)

From CrowKimura Require Import Ramp RampDrift SinglePeakEscape Remark34 EarlyClasses MaximumPrinciple Counterexample.
From CrowKimura Require Import FiniteCorollaries PeakFrequencies PeakSeries Resolvent Existence Comparison.
From CrowKimura Require Import LimitEquation LimitSolutions TrueLimitEquation GeometricLaw ThresholdExamples Weights.

Lemma one_equilibrium N r mu :
  (1 <= N)%Z -> 0 < mu ->
  exists lambda p,
  at_equilibrium (crow_kimura N r mu mu) (fun l q => l = lambda /\ forall i, (0 <= i <= N)%Z -> q i = p i).
Proof.
  intros HN Hmu. pose proof (crow_kimura_irreducible N r mu mu HN Hmu Hmu) as Hm.
  destruct (equilibrium_exists _ Hm) as (lambda & p & He). exists lambda, p. split; [eauto|].
  intros l q Hq. apply (equilibrium_unique _ _ _ _ _ Hm Hq He).
Qed.

(** * Examples *)

(** A law that starts as (3.7) does, and obeys its recurrence, is the limit. *)
Lemma law_by_steps {r mu a mass} (law : nat -> R) :
  formulas_give_limit r mu (Z.of_nat a) mass -> (forall n, (n < a)%nat -> law n = 0) -> law a = / mass ->
  (forall n, (a <= n)%nat -> law (S n) = law n * (mu / (r (Z.of_nat a) - r (Z.of_nat n + 1)%Z))) ->
  forall n, frequency_tends r mu (Z.of_nat n) (law n).
Proof.
  intros (_ & _ & _ & limits & _) before first step n.
  replace (law n) with (weight r mu (Z.of_nat a) (Z.of_nat n) / mass); [apply limits; lia|].
  destruct (le_lt_dec a n) as [Hn | Hn]; [|rewrite weight_before, before by lia; lra].
  induction Hn as [|n Hn IH]; [rewrite weight_peak; lra|].
  rewrite step, <- IH, Nat2Z.inj_succ, <- Z.add_1_r, weight_next by lia. lra.
Qed.

Lemma periodic_mass_value {r mu a mass} h q :
  formulas_give_limit r mu a mass -> 0 < mu -> (a < h)%Z -> periodic_from r h q ->
  mass = terms_from (weight r mu a) 0 (Z.to_nat h)
         + terms_from (weight r mu a) h (Z.to_nat q) / (1 - period_factor r mu a h q).
Proof.
  intros (Ha & Hmass & _) Hmu Hh Hr. apply (total_weight_unique Hmass), (periodic_law r mu a h q Ha Hh Hr Hmu).
  apply (periodic_defined Ha Hh Hr Hmu). now exists a, mass.
Qed.

Lemma two_classes x y a mu :
  let r j := if (j =? 0)%Z then x else if (j =? 1)%Z then y else 0 in
  peak r a -> 0 < mu ->
  periodic_from r 2 1 /\ (mu < r a -> exists mass, formulas_give_limit r mu a mass) /\
  (r a <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof.
  intros r Ha Hmu. assert (tail : forall j, (2 <= j)%Z -> r j = 0) by (intros; unfold r; now compare_classes).
  split; [split; [easy | intros; now rewrite !tail by lia]|]. rewrite <- (Rminus_0_r (r a)).
  apply (convergent_tail r a 0 2 mu Ha (approaches_exactly _ _ _ tail)); [intros j ->%tail; lra | easy].
Qed.

Local Ltac evaluate := cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR].

Lemma example_3_1 mu :
  0 < mu ->
  (mu < 1 -> mean_fitness_tends single_peak mu (1 - mu) /\
             forall n, frequency_tends single_peak mu (Z.of_nat n) ((1 - mu) * mu ^ n)) /\
  (1 <= mu -> mean_fitness_tends single_peak mu 0 /\ every_class_empties single_peak mu).
Proof.
  intros (_ & low & high)%single_peak_limit. split; [|easy]. intros (_ & mean & limits)%low. split; [easy|].
  intros n. rewrite <- (Nat2Z.id n) at 2. apply limits. lia.
Qed.

Lemma example_3_2 mu :
  let r j := if (j =? 0)%Z then 2 else if (j =? 1)%Z then 1 else 0 in
  let law n := match n with O => (2 - mu) / (2 + mu) | S k => (2 - mu) * mu ^ n / ((2 + mu) * 2 ^ k) end in
  0 < mu ->
  (mu < 2 -> mean_fitness_tends r mu (2 - mu) /\ forall n, frequency_tends r mu (Z.of_nat n) (law n)) /\
  (2 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof.
  intros r law Hmu. assert (Ha : peak r 0) by (repeat split; try easy; intros; unfold r; compare_classes; lra).
  destruct (two_classes 2 1 0 mu Ha Hmu) as (Hr & low & high). split; [|exact high]. intros small.
  destruct (low small) as [mass H]. split; [apply H|]. apply (law_by_steps (a := O) law H); [lia | |].
  - rewrite (periodic_mass_value 2 1 H Hmu eq_refl Hr). evaluate. field. nra.
  - intros [|n] _; [evaluate; field; lra|]. unfold law. compare_classes. simpl. field.
    generalize (pow_lt 2 n). lra.
Qed.

Lemma example_3_3 mu :
  let r j := if (j =? 0)%Z then 1 else if (j =? 1)%Z then 2 else 0 in
  let law n := match n with O => 0 | S k => (1 - mu / 2) * mu ^ k / 2 ^ k end in
  0 < mu ->
  (mu < 2 -> mean_fitness_tends r mu (2 - mu) /\ forall n, frequency_tends r mu (Z.of_nat n) (law n)) /\
  (2 <= mu -> mean_fitness_tends r mu 0 /\ every_class_empties r mu).
Proof.
  intros r law Hmu. assert (Ha : peak r 1) by (repeat split; try easy; intros; unfold r; compare_classes; lra).
  destruct (two_classes 1 2 1 mu Ha Hmu) as (Hr & low & high). split; [|exact high]. intros small.
  destruct (low small) as [mass H]. split; [apply H|]. apply (law_by_steps (a := 1%nat) law H).
  - intros [|n] Hn; [easy | lia].
  - rewrite (periodic_mass_value 2 1 H Hmu eq_refl Hr). evaluate. field. nra.
  - intros [|n] Hn; [lia|]. unfold law. compare_classes. simpl. field. generalize (pow_lt 2 n). lra.
Qed.

Lemma example_3_5 q mu :
  0 < q < 1 -> 0 < mu ->
  (mu < 1 -> mean_fitness_tends (powerRZ q) mu (1 - mu) /\
             exists p0, Un_cv (euler_product q mu) p0 /\
             forall n, frequency_tends (powerRZ q) mu (Z.of_nat n) (paper_term (powerRZ q) mu 0 n * p0)) /\
  (1 <= mu -> mean_fitness_tends (powerRZ q) mu 0 /\ every_class_empties (powerRZ q) mu).
Proof.
  intros Hq Hmu. split; intros H.
  - destruct (geometric_law q mu Hq (conj Hmu H)) as (mass & (_ & _ & mean & limits & _) & _ & _ & _ & product & _).
    split; [exact mean|]. exists (1 / mass). split; [easy|]. intros n. rewrite <- weight_term.
    unfold Rdiv. rewrite Rmult_1_l. apply limits. lia.
  - apply (convergent_tail (powerRZ q) 0 0 0 mu); [apply (geometric_thresholds q Hq) | | | easy | simpl; lra].
    + intros eps Heps. destruct (pow_lt_1_zero q ltac:(apply Rabs_def1; lra) eps Heps) as [n small].
      exists (Z.of_nat n). intros j Hj. rewrite <- (Z2Nat.id j), <- pow_powerRZ, Rminus_0_r by lia. apply small. lia.
    + intros. now apply powerRZ_le.
Qed.

Lemma example_3_6 N mu :
  (1 <= N)%Z -> 0 < mu ->
  let b := additive_odds mu in
  at_equilibrium (additive_model mu N) (fun lambda p =>
    lambda = (1 - 2 * mu + sqrt (1 + 4 * mu ^ 2)) / 2 /\
    forall i, (0 <= i <= N)%Z -> p i = choose N i * b ^ Z.to_nat i / (1 + b) ^ Z.to_nat N).
Proof.
  intros HN Hmu b. destruct (additive_frequencies N mu HN Hmu) as [some law]. split; [easy|]. intros lambda p He.
  split; [|now apply (law lambda)]. destruct (proj1 (Additive.additive_landscape mu Hmu) N HN I) as [_ mean].
  rewrite (proj1 (mean lambda p He)). unfold additive_mean, additive_odds.
  generalize (sqrt_pos (1 + 4 * mu ^ 2)) (pow2_sqrt (1 + 4 * mu ^ 2) ltac:(nra)). generalize (sqrt (1 + 4 * mu ^ 2)).
  intros x Hx square. field_simplify_eq; lra.
Qed.

Lemma example_3_7 mu :
  0 < mu < 1 ->
  (forall K, (1 <= K)%nat -> mean_fitness_tends (ramp K) mu (1 - mu) /\ formulas_hold (ramp K) mu) /\
  exists p, ramp_limits mu p /\ Un_cv (fun K => p K O * exp (mu * INR K)) 1 /\
    forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%nat ->
    exists d, infinite_sum (fun a => Rabs (p K a - poisson (mu * INR K) a)) d /\ d < eps.
Proof.
  intros Hmu. split.
  - intros K HK. destruct (ramp_formulas K mu HK Hmu) as [mass H]. split; [|now exists 0%Z, mass].
    rewrite <- (ramp_first K). apply H.
  - destruct (ramp_limits_exist mu Hmu) as [p Hp]. exists p. auto using ramp_first_frequency, ramp_poisson.
Qed.

Lemma landscape_3_9 mu :
  let r j := if (j =? 0)%Z then 2 else if Z.even j then 1 else 0 in
  let p0 := (2 - mu ^ 2) / (2 + mu) in
  0 < mu ->
  (mu < sqrt 2 ->
   mean_fitness_tends r mu (2 - mu) /\ frequency_tends r mu 0 p0 /\ frequency_tends r mu 1 (p0 * (mu / 2)) /\
   frequency_tends r mu 2 (p0 * (mu ^ 2 / 2)) /\ frequency_tends r mu 3 (p0 * (mu ^ 3 / 4))) /\
  (sqrt 2 <= mu -> mean_fitness_tends r mu (1 / 2 + sqrt (1 / 4 + mu ^ 2) - mu) /\ every_class_empties r mu).
Proof.
  intros r p0 Hmu.
  assert (Ha : peak r 0) by (repeat split; try easy; intros j Hj; unfold r; compare_classes; destruct (Z.even j); lra).
  assert (Hr : periodic_from r 1 2).
  { split; [easy|]. intros j Hj. unfold r. compare_classes. now rewrite <- (Z.even_add_mul_2 j 1). }
  generalize (period_two_tail r 0 1 mu Ha eq_refl Hr Hmu).
  change (r 0%Z) with 2. change (r 1%Z) with 0. change (r (1 + 1)%Z) with 1. cbv zeta.
  replace ((2 - 0) * (2 - 1)) with 2 by ring. replace (((0 - 1) / 2) ^ 2) with (1 / 4) by field. rewrite Rplus_0_l.
  intros [low high]. split; [|exact high]. intros small. destruct (low small) as [mass H]. split; [apply H|].
  assert (mu * mu < 2) by (generalize (sqrt_sqrt 2 ltac:(lra)); nra).
  assert (limits : forall j x, (0 <= j)%Z -> x = weight r mu 0 j / mass -> frequency_tends r mu j x)
    by (intros j x Hj ->; now apply H).
  repeat split; (apply limits; [easy|]); rewrite (periodic_mass_value 1 2 H Hmu eq_refl Hr); evaluate; field; nra.
Qed.

(** * The limit equation *)

Lemma corollary_3_12 r mu rbar p n0 :
  0 < mu -> solves_limit_equation r mu rbar p -> 0 < p O -> (forall n, (n0 < n)%nat -> r n = 0) ->
  0 < r O /\ (forall n, (n0 <= n)%nat -> p (S n) = mu / r O * p n) /\
  forall s, Rabs s < 1 -> exists P,
    infinite_sum (fun n => p n * s ^ n) P /\ (r O - mu * s) * P = sum_f_R0 (fun n => r n * p n * s ^ n) n0.
Proof.
  intros Hmu H first tail. destruct (limit_equation_solution r mu rbar p O Hmu H ltac:(lia) first) as (-> & less & _).
  assert (0 < r O) by (rewrite <- (tail (S n0)) by lia; apply less; lia). split; [easy|]. split.
  - intros n Hn. apply limit_equation_rows in H as (_ & _ & rows). generalize (rows (S n)). rewrite (tail (S n)) by lia.
    simpl. intros E. field_simplify_eq; lra.
  - intros s (P & rP & HP & HrP & E)%H. exists P. split; [easy|]. transitivity rP; [lra|].
    apply (uniqueness_sum _ _ _ HrP), series_finite. intros n ->%tail. ring.
Qed.

Lemma corollary_3_13 r mu k :
  0 < mu -> (forall j, (k < j)%nat -> r j < r k) ->
  let solvable := exists rbar p, solves_limit_equation r mu rbar p /\ (forall i, (i < k)%nat -> p i = 0) /\ 0 < p k in
  (below_radius r k mu -> solvable) /\ (above_radius r k mu -> ~ solvable).
Proof.
  intros Hmu less. split; intros side.
  - destruct (radius_converges r mu k Hmu less side) as [rest H]. exists (r k - mu), (formulas_3_7 r mu k rest).
    split; [now apply formulas_solve_limit_equation|]. unfold formulas_3_7. split; [now intros i ->%Nat.ltb_lt|].
    rewrite Nat.ltb_irrefl. apply Rdiv_lt_0_compat; [now apply series_term_pos|].
    generalize (rest_pos r mu k rest Hmu less H). lra.
  - intros (rbar & p & H & before & first).
    destruct (limit_equation_solution r mu rbar p k Hmu H before first) as (_ & _ & _ & rest & sums & _).
    destruct (radius_diverges r mu k less side (rest + 1)) as [m large], (sums 1 Rlt_0_1) as [n near].
    generalize (large (m + n)%nat ltac:(lia)) (Rabs_def2 _ _ (near (m + n)%nat ltac:(lia))). lra.
Qed.

Lemma true_threshold r :
  bounded_landscape r ->
  exists mu_c, (forall x, threshold r x <-> x = mu_c) /\
    forall mu, 0 < mu -> (mu < mu_c -> formulas_hold r mu) /\ (mu_c < mu -> ~ formulas_hold r mu).
Proof.
  intros Hr. destruct (threshold_exists r Hr) as [mu_c Hc]. exists mu_c. split.
  - split; [intros; now apply (threshold_unique r) | now intros ->].
  - split; intros; [now apply (below_threshold r mu mu_c) | now apply (formulas_fail_above r mu mu_c)].
Qed.

Lemma periodic_tail r a h q :
  peak r a -> (a < h)%Z -> periodic_from r h q ->
  exists mu_c mu_star, threshold r mu_c /\ paper_threshold r mu_star /\
    mu_c <= mu_star /\ (mu_c = mu_star <-> periodic_from r h 2).
Proof.
  intros Ha Hh Hr. destruct (threshold_exists r (nearly_periodic_bounded r (eventually_periodic r h q Hr))) as [x Hx].
  destruct (periodic_paper_threshold r a h q Ha Hh Hr) as (y & Hy & _). exists x, y.
  auto using (periodic_thresholds r a h q x y).
Qed.

Lemma open_problem :
  peak period_three 0 /\ formulas_defined period_three (43 / 100) /\ ~ formulas_hold period_three (43 / 100) /\
  exists limit, mean_fitness_tends period_three (43 / 100) limit /\ 0.58549153922 < limit < 0.58549153923.
Proof.
  split; [apply period_three_peak|].
  split; [|split; [apply counterexample_limit; lra | apply counterexample_limit_value]].
  apply (periodic_defined (h := 1) period_three_peak eq_refl period_three_periodic); [|evaluate]; lra.
Qed.
