(** Theorem 4 for the paper's examples, whose tails are convergent or of period two, and a limit at mu = mu*. *)

From CrowKimura Require Export TwoThresholds.

Lemma convergent_nearly_periodic r c : approaches r (fun _ => c) -> nearly_periodic r.
Proof. exists (fun _ => c), 1%Z. auto using constant_period. Qed.

(** A tail that falls to c, or is c from some class on: Examples 3.1 to 3.3, 3.5 and 3.7. *)
Theorem convergent_tail r a c n mu :
  peak r a -> approaches r (fun _ => c) -> (forall j, (n <= j)%Z -> c <= r j) -> 0 < mu ->
  threshold r (r a - c) /\ paper_threshold r (r a - c) /\
  (mu < r a - c -> exists mass, formulas_give_limit r mu a mass) /\
  (r a - c <= mu -> mean_fitness_tends r mu c /\ every_class_empties r mu).
Proof.
  intros Ha Hr falls Hmu. pose proof (peak_supremum Ha) as HM. pose proof (convergent_threshold r c _ Hr HM) as Hc.
  pose proof (convergent_nearly_periodic r c Hr) as Hp. pose proof (nearly_periodic_bounded r Hp) as Hb.
  split; [easy|]. split; [now apply convergent_paper_threshold|]. split; intros H; [|split].
  - destruct (below_threshold r mu _ Hb Hc (conj Hmu H)) as (b & limit).
    now destruct limit as [mass G], (peak_unique Ha (proj1 G)); exists mass.
  - generalize (mean_fitness_limit r mu _ _ Hp Hmu HM (convergent_tail_top r c mu Hr (Rlt_le _ _ Hmu))).
    rewrite Rmax_right by lra. now replace (c + mu - mu) with c by ring.
  - apply (empties_from_threshold r mu _ Hp Hc Hmu H), (narrow_gaps_diverge Hmu Ha n). intros j ?%falls. lra.
Qed.

(** A tail of period two, such as (3.9). *)
Theorem period_two_tail r a h mu :
  peak r a -> (a < h)%Z -> periodic_from r h 2 -> 0 < mu ->
  let mu_c := sqrt ((r a - r h) * (r a - r (h + 1)%Z)) in
  (mu < mu_c -> exists mass, formulas_give_limit r mu a mass) /\
  (mu_c <= mu ->
   mean_fitness_tends r mu ((r h + r (h + 1)%Z) / 2 + sqrt (((r h - r (h + 1)%Z) / 2) ^ 2 + mu ^ 2) - mu) /\
   every_class_empties r mu).
Proof.
  intros Ha Hh Hr Hmu mu_c. destruct (period_two_thresholds r a h Ha Hh Hr) as (Hc & _ & sharp). fold mu_c in Hc, sharp.
  pose proof (eventually_periodic _ _ _ Hr) as Hp. pose proof (nearly_periodic_bounded r Hp) as Hb.
  split; intros H; [|split].
  - destruct (below_threshold r mu _ Hb Hc (conj Hmu H)) as (b & limit).
    now destruct limit as [mass G], (peak_unique Ha (proj1 G)); exists mass.
  - pose proof (period_two_top r h mu Hr Hmu) as HE.
    generalize (mean_fitness_limit r mu _ _ Hp Hmu (peak_supremum Ha) HE).
    rewrite Rmax_right; [easy|]. generalize (threshold_sides _ _ _ _ _ Hb Hc (peak_supremum Ha) (Rlt_le _ _ Hmu) HE).
    lra.
  - apply (empties_from_threshold r mu _ Hp Hc Hmu H). rewrite (sharp mu Hmu). lra.
Qed.

(** The distribution (3.7) solves the limit equation (2.5), coefficient by coefficient. *)
Theorem weights_solve_limit_equation r mu a :
  peak r a -> (r a - r 0%Z) * weight r mu a 0 = 0 /\
  forall j, (0 <= j)%Z -> (r a - r (j + 1)%Z) * weight r mu a (j + 1) = mu * weight r mu a j.
Proof.
  intros Ha. assert (early : forall j, (j <= a)%Z -> (r a - r j) * weight r mu a j = 0).
  { intros j Hj. destruct (Z.eq_dec j a) as [-> | ?]; [|rewrite weight_before by lia]; ring. }
  split; [apply early, Ha|]. intros j _. destruct (Z_lt_le_dec j a); [rewrite early, weight_before by lia; ring|].
  rewrite weight_next by easy. field. apply Rgt_not_eq, (peak_gap Ha). lia.
Qed.

(** * The single peak of Example 3.1 *)

Lemma single_peak_peak : peak single_peak 0.
Proof. split; [easy|]. split; intros j Hj; [lia|]. unfold single_peak. compare_classes. lra. Qed.

Theorem single_peak_limit mu :
  0 < mu ->
  threshold single_peak 1 /\
  (mu < 1 -> formulas_hold single_peak mu /\ mean_fitness_tends single_peak mu (1 - mu) /\
             forall j, (0 <= j)%Z -> frequency_tends single_peak mu j ((1 - mu) * mu ^ Z.to_nat j)) /\
  (1 <= mu -> mean_fitness_tends single_peak mu 0 /\ every_class_empties single_peak mu).
Proof.
  intros Hmu.
  assert (tail : forall j, (1 <= j)%Z -> single_peak j = 0) by (intros; unfold single_peak; now compare_classes).
  destruct (convergent_tail _ 0 0 1 mu single_peak_peak (approaches_exactly _ _ _ tail)) as (Hc & _ & low & high);
    [|easy|].
  { intros j ->%tail. lra. }
  change (single_peak 0) with 1 in *. rewrite Rminus_0_r in *. split; [easy|]. split; [|easy]. intros small.
  destruct (low small) as [mass H]. split; [now exists 0%Z, mass|]. destruct H as (_ & Hmass & mean & limits & _).
  split; [easy|].
  assert (terms : forall n, paper_term single_peak mu 0 n = mu ^ n).
  { induction n as [|n IH]; [easy|]. cbn [paper_term]. rewrite IH, (tail (0 + _)%Z) by lia.
    change (single_peak 0) with 1. simpl. field. }
  assert (mass = / (1 - mu)) as ->.
  { apply (UL_sequence _ _ _ Hmass), (Un_cv_ext (sum_f_R0 (fun n => 1 * mu ^ n))); [|apply GP_infinite, Rabs_def1; lra].
    intros n. apply sum_eq. intros. rewrite terms. ring. }
  intros j Hj. replace (_ * _) with (weight single_peak mu 0 j / / (1 - mu)); [now apply limits|].
  unfold weight. compare_classes. rewrite terms, Z.sub_0_r. field. lra.
Qed.

(** * A limit distribution at mu = mu*: Lemma 14 of docs/audit-proofs.md *)

Local Notation r := inverse_square_landscape.

Lemma inverse_square_gap j : (1 <= j)%Z -> r 0 - r j = (IZR (j + 1) / IZR j) ^ 2.
Proof. intros Hj. unfold r. compare_classes. apply IZR_le in Hj. rewrite plus_IZR. field. lra. Qed.

Lemma inverse_square_range j : (1 <= j)%Z -> 0 <= r j < 3 /\ 3 - r j <= 3 / IZR j.
Proof.
  intros Hj. unfold r. compare_classes. apply IZR_le in Hj. unfold Rdiv.
  generalize (Rinv_0_lt_compat (IZR j) ltac:(lra)) (Rinv_le_contravar 1 (IZR j) Rlt_0_1 Hj). rewrite Rinv_1. nra.
Qed.

Lemma inverse_square_peak : peak r 0.
Proof.
  split; [easy|]. split; intros j Hj; [lia|]. change (r 0) with 4. generalize (inverse_square_range j ltac:(lia)). lra.
Qed.

Lemma inverse_square_approaches : approaches r (fun _ => 3).
Proof.
  intros eps Heps. destruct (large_enough 3 eps Heps) as [n small]. exists (Z.max 1 n). intros j Hj.
  generalize (inverse_square_range j ltac:(lia)) (small j ltac:(lia)). intros. apply Rabs_def1; lra.
Qed.

(** From class 2 on, each frequency is at most the one before it, divided by the gap. *)
Lemma inverse_square_dominated {N lambda p} :
  (1 <= N)%Z -> equilibrium (crow_kimura N r 1 1) lambda p -> forall j, (1 <= j <= N)%Z -> IZR (j + 1) ^ 2 * p j <= 4.
Proof.
  intros HN He. assert (0 < IZR N) by (apply IZR_lt; lia).
  pose proof (fitness_le_level HN Rlt_0_1 He 0 ltac:(lia)) as level.
  assert (row : forall j, (1 <= j < N)%Z ->
    from_above (crow_kimura N r 1 1) p (j + 1) <= IZR j / IZR N * ((r 0 - r (j + 1)) * p (j + 1)%Z) ->
      (r 0 - r (j + 1)) * p (j + 1)%Z <= p j).
  { intros j Hj back. generalize (balance He (j + 1) ltac:(simpl; lia)). unfold from_below. compare_classes.
    rewrite Z.add_simpl_r.
    cbn [forward backward fitness crow_kimura].
    assert (rate : forall y, 1 * (IZR N - y) / IZR N = 1 - y / IZR N) by (intros; field; lra).
    rewrite !rate. intros E. apply Rmult_le_reg_l with (1 - IZR j / IZR N).
    - rewrite <- rate. apply Rdiv_lt_0_compat; [generalize (IZR_lt j N (proj2 Hj))|]; lra.
    - generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (frequency_pos He (j + 1) ltac:(simpl; lia))) level). lra. }
  assert (ratio : forall j, (1 <= j <= N - 1)%Z -> (1 <= j)%Z -> (r 0 - r (j + 1)) * p (j + 1)%Z <= p j).
  { apply (downward (fun j => (1 <= j)%Z -> _ <= p j)); [intros ? | intros j Hj IH ?]; (apply row; [lia|]);
      unfold from_above; cbn [size backward crow_kimura].
    all: compare_classes.
    - rewrite inverse_square_gap by lia.
      apply Rmult_le_pos, Rmult_le_pos; [| apply pow2_ge_0 | apply Rlt_le, (frequency_pos He); simpl; lia].
      apply Rlt_le, Rdiv_lt_0_compat; apply IZR_lt; lia.
    - specialize (IH ltac:(lia)). rewrite inverse_square_gap, !plus_IZR in * by lia. pose proof (IZR_le 1 j (proj1 Hj)).
      pose proof (frequency_pos He (j + 1 + 1) ltac:(simpl; lia)) as next. set (x := IZR j) in *.
      assert (0 <= x / IZR N * ((x + 1 + 1) / (x + 1)) ^ 2) as c
        by (apply Rmult_le_pos; [apply Rlt_le, Rdiv_lt_0_compat; lra | apply pow2_ge_0]).
      rewrite <- Rmult_assoc. apply Rle_trans with (2 := Rmult_le_compat_l _ _ _ c IH). rewrite <- Rmult_assoc.
      apply Rmult_le_compat_r; [lra|].
      apply Rmult_le_reg_r with (IZR N * (x + 1) ^ 2); [apply Rmult_lt_0_compat, pow_lt; lra|].
      replace (1 * _ / _ * _) with ((x + 2) * (x + 1) ^ 2) by (field; lra).
      apply Rle_trans with (x * (x + 3) ^ 2); [|right; field; lra].
      generalize (pow2_ge_0 x). lra. }
  apply upward; [generalize (frequency_le_1 He 1 ltac:(simpl; lia)); simpl; lra|]. intros j Hj IH.
  apply Rle_trans with (2 := IH).
  apply Rle_trans with (2 := Rmult_le_compat_l _ _ _ (pow2_ge_0 (IZR (j + 1))) (ratio j ltac:(lia) ltac:(lia))).
  rewrite inverse_square_gap by lia. right. field. apply not_0_IZR. lia.
Qed.

(** No fitness is negative, both thresholds are 1, and at mu = 1 the formulas (3.5) give the limit. *)
Theorem limit_at_the_radius :
  (forall j, (0 <= j)%Z -> 0 <= r j) /\ threshold r 1 /\ paper_threshold r 1 /\
  (forall j, (0 <= j)%Z -> weight r 1 0 j = 1 / IZR (j + 1) ^ 2) /\
  exists mass, formulas_give_limit r 1 0 mass.
Proof.
  pose proof (peak_supremum inverse_square_peak) as HM.
  pose proof (convergent_threshold _ _ _ inverse_square_approaches HM) as Hc.
  pose proof (convergent_paper_threshold _ _ _ inverse_square_approaches HM) as Hstar.
  replace (r 0 - 3) with 1 in * by (change (r 0) with 4; lra). split; [|do 2 (split; [easy|]); split].
  - intros j Hj. destruct (Z.eq_dec j 0) as [-> | ?]; [change (r 0) with 4; lra | apply inverse_square_range; lia].
  - apply natlike_ind; [rewrite weight_peak; simpl; lra|]. intros j Hj IH. unfold Z.succ.
    rewrite weight_next, IH, inverse_square_gap by lia. field. split; apply not_0_IZR; lia.
  - apply (tight_formulas Rlt_0_1 inverse_square_peak).
    { apply (level_at_peak (mu_c := 1)); [| easy | apply inverse_square_peak | lra].
      apply nearly_periodic_bounded, (convergent_nearly_periodic _ _ inverse_square_approaches). }
    apply (dominated_tight _ _ (fun j => 4 / IZR j) 1); [easy | | |].
    + intros j ?%IZR_le. apply Rlt_le, Rdiv_lt_0_compat; lra.
    + intros eps Heps. destruct (large_enough 4 eps Heps) as [n small]. exists (Z.max 1 n). split; [|apply small]; lia.
    + apply (ultimately_from 0). intros N lambda p HN _ He j Hj.
      generalize (inverse_square_dominated HN He j ltac:(lia)).
      pose proof (IZR_lt 1 j (proj1 Hj)). pose proof (frequency_pos He j ltac:(simpl; lia)) as Hp. rewrite plus_IZR.
      intros bound.
      apply Rmult_le_reg_r with (IZR j * (IZR j + 1)); [apply Rmult_lt_0_compat; lra|].
      replace ((_ - _) * _) with 4 by (field; lra). generalize (Rmult_lt_0_compat (IZR j + 1) _ ltac:(lra) Hp). lra.
Qed.
