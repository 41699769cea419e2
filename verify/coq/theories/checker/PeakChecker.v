(** Certificates of the kinds `limit` and `converge` for the central peak. *)

From CrowKimura Require Import PeakFrequencies Estimates.

Inductive verdict :=
  | Accepted | BadRate | BadLength | LimitFails | RatioFails | MeanFitnessFails | RateFails
  | FrequencyFails (class : Z).

Definition for_classes test claims :=
  match failing_class test claims with Some i => FrequencyFails i | None => Accepted end.

(** * The bounds of [central_peak_frequencies] at N0, which hold for every N >= N0 *)

Section Band.
  Variables (mu : R) (N0 : Z).
  Local Notation x := (sqrt (1 + mu ^ 2)).
  Local Notation e := (1 / IZR N0).

  Definition top_mean := sqrt (1 + mu ^ 2 * (1 + 2 * e)) - mu.
  Definition least_rate := mu ^ 2 / x * Rmax 0 (1 - (mu ^ 2 + 2) * e - 12 * (mu ^ 2) ^ 2 * e ^ 3).
  Definition least_ratio (n : Z) :=
    peak_ratio mu * Rmax 0 (1 - (top_mean - peak_limit mu + e * (IZR n * (x + 1) + mu ^ 2 / 2))).

  Context {A : Z} {lambda : R} {p : Z -> R} (HN : (1 <= N0 <= 2 * A)%Z) (Hmu : 0 < mu).
  Context (He : equilibrium (peak_model mu (2 * A)) lambda p).
  Local Set Default Proof Using "HN Hmu He".

  Let HA : (1 <= A)%Z := ltac:(lia).

  Lemma step_le : 0 < / IZR (2 * A) <= e.
  Proof.
    split; [apply (step_size HA Hmu He)|]. unfold Rdiv. rewrite Rmult_1_l.
    apply Rinv_le_contravar; [apply IZR_lt | apply IZR_le]; lia.
  Qed.

  Lemma mean_in_band : peak_limit mu <= lambda <= top_mean.
  Proof.
    destruct (excess_bounds HA Hmu He) as [lower upper]. split; [lra|].
    enough (sqrt (1 + mu ^ 2 * (1 + 2 * / IZR (2 * A))) <= top_mean + mu) by lra. unfold top_mean, Rminus.
    rewrite Rplus_assoc, Rplus_opp_l, Rplus_0_r. apply sqrt_le_1_alt. generalize step_le (pow2_ge_0 mu). clear. nra.
  Qed.

  Lemma rate_in_band : least_rate <= IZR (2 * A) * (lambda - peak_limit mu) <= mu ^ 2 / x.
  Proof.
    split; [|apply (proj2 (central_peak_frequencies A mu HA Hmu) lambda p He)]. unfold least_rate. apply Rmax_case.
    - rewrite Rmult_0_r. apply Rmult_le_pos; [apply IZR_le; lia | generalize mean_in_band; lra].
    - apply Rle_trans with (2 := rate_from_below HA Hmu He), Rmult_le_compat_l.
      + apply Rle_mult_inv_pos; [|apply sqrt_lt_R0]; generalize (pow2_ge_0 mu); lra.
      + pose proof step_le as step. assert (cube : (/ IZR (2 * A)) ^ 3 <= e ^ 3) by (apply pow_incr; lra).
        apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (mu ^ 2))) in cube.
        generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 mu) (proj2 step)). lra.
  Qed.

  Lemma next_in_band n y :
    (0 <= n < A)%Z -> y <= p (A + n)%Z -> least_ratio n * y <= p (A + (n + 1))%Z.
  Proof.
    intros Hn Hy. destruct (peak_constants Hmu) as (_ & [Hz _] & _).
    apply Rle_trans with (least_ratio n * p (A + n)%Z); [apply Rmult_le_compat_l, Hy; apply Rmult_le_pos, Rmax_l; lra|].
    rewrite (frequency_next HA Hmu He n Hn). apply Rmult_le_compat_r; [apply Rlt_le, (peak_pos HA Hmu He); lia|].
    unfold least_ratio. apply Rmax_case; [generalize (ratio_pos HA Hmu He n Hn); lra|].
    apply Rle_trans with (2 := ratio_ge HA Hmu He n Hn), Rmult_le_compat_l; [lra|]. unfold loss.
    assert (slope : 0 <= IZR n * (x + 1) + mu ^ 2 / 2).
    { generalize (IZR_le 0 n (proj1 Hn)) (sqrt_pos (1 + mu ^ 2)) (pow2_ge_0 mu). clear. nra. }
    generalize (Rmult_le_compat_r _ _ _ slope (proj2 step_le)) mean_in_band. lra.
  Qed.

  Lemma frequency_in_band n :
    (- A <= n <= A)%Z -> p (A + n)%Z <= Rmin 1 (top_mean * peak_ratio mu ^ Z.to_nat (Z.abs n)).
  Proof.
    intros Hn. apply Rmin_glb; [apply (frequency_le_1 He); cbn [size peak_model crow_kimura]; lia|].
    rewrite <- Zabs2Nat.abs_nat_spec. apply Rle_trans with (1 := frequency_le HA Hmu He n Hn).
    apply Rmult_le_compat_r; [apply Rlt_le, pow_lt, (peak_constants Hmu) | apply mean_in_band].
  Qed.
End Band.

(** * The checkers *)

Section Check.
  Context (prec : precision) (mu : number).
  Open Scope estimate_scope.

  Let Mu := given mu.
  Let X := root (int 1 + Mu ^ 2).
  Let Limit := X - Mu.
  Let Ratio := Mu / (X + int 1).

  Close Scope estimate_scope.

  Lemma constants_ok :
    estimates (value mu) Mu /\ estimates (sqrt (1 + value mu ^ 2)) X /\
    estimates (peak_limit (value mu)) Limit /\ estimates (peak_ratio (value mu)) Ratio.
  Proof. unfold Limit, Ratio, X, Mu. split; [|split; [|split]]; by_shape. Qed.

  Definition check_limit (mean_lower mean_upper ratio_lower ratio_upper : number) (claims : list frequency) :=
    if negb (holds Less 0 mu) then BadRate
    else if negb (encloses mean_lower mean_upper Limit) then LimitFails
    else if negb (encloses ratio_lower ratio_upper Ratio) then RatioFails
    else for_classes (fun n lower upper => encloses lower upper (Limit * Ratio ^ Z.abs n)%estimate) claims.

  Theorem limit_check_sound mean_lower mean_upper ratio_lower ratio_upper claims :
    check_limit mean_lower mean_upper ratio_lower ratio_upper claims = Accepted ->
    (forall mu, 0 < mu -> peak_converges mu) /\
    0 < value mu /\
    within mean_lower mean_upper (peak_limit (value mu)) /\
    within ratio_lower ratio_upper (peak_ratio (value mu)) /\
    frequencies (peak_law (value mu)) claims.
  Proof.
    destruct constants_ok as (_ & _ & HL & HR). unfold check_limit, for_classes.
    destruct holds eqn:rate; [|discriminate].
    destruct (encloses mean_lower _ _) eqn:mean; [|discriminate].
    destruct (encloses ratio_lower _ _) eqn:ratio; [|discriminate].
    destruct failing_class eqn:classes; [discriminate|]. intros _.
    split; [exact central_peak_converges|]. split; [now apply positive_ok|].
    split; [exact (encloses_ok _ _ _ _ mean HL)|]. split; [exact (encloses_ok _ _ _ _ ratio HR)|].
    apply (no_failing_class _ _ _ classes). intros n lower upper test. apply (encloses_ok _ _ _ _ test).
    unfold peak_law. rewrite Zabs2Nat.abs_nat_spec. by_shape.
  Qed.

  Variable N0 : Z.
  Open Scope estimate_scope.

  Let Step := int 1 / int N0.
  Let Top := root (int 1 + Mu ^ 2 * (int 1 + int 2 * Step)) - Mu.

  (** Lower bounds on the frequencies from the distance n on, given the one at n. *)
  Fixpoint floors (count : nat) (n : Z) (Y : estimate) : list estimate :=
    Y :: match count with
         | O => []
         | S count =>
             let loss := Top - Limit + Step * (int n * (X + int 1) + Mu ^ 2 / int 2) in
             floors count (n + 1) (Ratio * combine Max (int 0) (int 1 - loss) * Y)
         end.

  Definition check_band (limit_lower limit_upper mean_lower mean_upper rate_lower rate_upper : number) claims :=
    let share := int 1 - (Mu ^ 2 + int 2) * Step - int 12 * (Mu ^ 2) ^ 2 * Step ^ 3 in
    let reach := Z.min ((N0 + 1) / 2) (fold_right (fun '(Frequency n _ _) => Z.max (Z.abs n)) 0%Z claims) in
    if negb (holds Less 0 mu) then BadRate
    else if negb (1 <=? N0)%Z then BadLength
    else if negb (encloses limit_lower limit_upper Limit) then LimitFails
    else if negb (spans mean_lower mean_upper Limit (combine Min (int 1) Top)) then MeanFitnessFails
    else if negb (spans rate_lower rate_upper (Mu ^ 2 / X * combine Max (int 0) share) (Mu ^ 2 / X)) then RateFails
    else
      let lowest := floors (Z.to_nat reach) 0 Limit in
      for_classes (fun n lower upper =>
        if (2 * Z.abs n <=? N0 + 1)%Z
        then spans lower upper (nth (Z.abs_nat n) lowest Unknown) (combine Min (int 1) (Top * Ratio ^ Z.abs n))
        else false) claims.

  Close Scope estimate_scope.

  Lemma top_ok : estimates (1 / IZR N0) Step /\ estimates (top_mean (value mu) N0) Top.
  Proof. unfold Top, Step, Mu. split; by_shape. Qed.

  Lemma floors_ok A lambda p :
    (1 <= N0 <= 2 * A)%Z -> 0 < value mu -> equilibrium (peak_model (value mu) (2 * A)) lambda p ->
    forall k count n y Y, (0 <= n <= A - Z.of_nat k)%Z -> estimates y Y -> y <= p (A + n)%Z ->
    exists y', estimates y' (nth k (floors count n Y) Unknown) /\ y' <= p (A + (n + Z.of_nat k))%Z.
  Proof.
    intros HN Hmu He. destruct constants_ok as (HM & HX & HL & HR), top_ok as [HS HT].
    induction k as [|k IH]; intros count n y Y Hn HY Hy; [exists y; rewrite Z.add_0_r; now destruct count|].
    destruct count as [|count]; [eexists; split; [now destruct k | apply Rle_refl]|].
    replace (n + Z.of_nat (S k))%Z with (n + 1 + Z.of_nat k)%Z by lia. cbn [floors nth].
    apply IH with (y := least_ratio (value mu) N0 n * y); [lia | unfold least_ratio; by_shape|].
    apply (next_in_band _ _ HN Hmu He); [lia | easy].
  Qed.

  Theorem band_check_sound limit_lower limit_upper mean_lower mean_upper rate_lower rate_upper claims :
    check_band limit_lower limit_upper mean_lower mean_upper rate_lower rate_upper claims = Accepted ->
    let models := peak_model (value mu) in
    let limit := peak_limit (value mu) in
    tends even_length models mean limit /\
    within limit_lower limit_upper limit /\
    (exists rate, 0 < rate /\ tends even_length models (fun N lambda _ => IZR N * (lambda - limit)) rate) /\
    from_length even_length models N0 (fun N lambda p =>
      within mean_lower mean_upper lambda /\
      within rate_lower rate_upper (IZR N * (lambda - limit)) /\
      frequencies (centred N p) claims).
  Proof.
    destruct constants_ok as (HM & HX & HL & HR), top_ok as [HS HT]. unfold check_band, for_classes.
    destruct holds eqn:Hmu; [apply positive_ok in Hmu | discriminate].
    destruct (Z.leb_spec 1 N0); [|discriminate].
    destruct encloses eqn:limit; [|discriminate].
    destruct (spans mean_lower _ _ _) eqn:mean; [|discriminate].
    destruct (spans rate_lower _ _ _) eqn:rate; [|discriminate].
    destruct failing_class eqn:classes; [discriminate|]. intros _.
    split; [now apply central_peak_converges|]. split; [exact (encloses_ok _ _ _ _ limit HL)|]. split.
    { eexists. split; [|now apply central_peak_order]. clear - Hmu. apply Rdiv_lt_0_compat; [|apply sqrt_lt_R0]; nra. }
    intros N large [A ->]. assert (HN : (1 <= N0 <= 2 * A)%Z) by lia. assert (HA : (1 <= A)%Z) by lia.
    apply at_peak; [easy ..|]. intros lambda p He. destruct (mean_in_band _ _ HN Hmu He) as [above below].
    split; [|split].
    - apply (spans_ok _ _ _ _ _ _ _ mean (conj above (Rmin_glb _ _ _ (proj2 (peak_mean_range HA Hmu He)) below)));
        by_shape.
    - apply (spans_ok _ _ _ _ _ _ _ rate (rate_in_band _ _ HN Hmu He)); unfold least_rate; by_shape.
    - apply (no_failing_class _ _ _ classes). intros n lower upper. case Z.leb_spec; [|discriminate].
      intros inside. assert (Hn : (- A <= n <= A)%Z) by lia. set (count := Z.to_nat _). intros test.
      destruct (floors_ok A lambda p HN Hmu He (Z.abs_nat n) count 0 _ _ ltac:(lia) HL) as (y & HY & Hy).
      { now rewrite Z.add_0_r, (peak_frequency HA Hmu He). }
      rewrite Zabs2Nat.id_abs, Z.add_0_l, <- (frequency_abs HA Hmu He n Hn) in Hy. rewrite centred_at.
      apply (spans_ok _ _ _ _ _ _ _ test (conj Hy (frequency_in_band _ _ HN Hmu He n Hn))); by_shape.
  Qed.
End Check.
