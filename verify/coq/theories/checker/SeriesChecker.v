(** Certificates of the kind `series` for the central peak: the terms, their formula, and the series' root. *)

From CrowKimura Require Import PeakSymmetry PeakSeries EntryCounts.

Inductive verdict :=
  | Accepted | BadLength | BadRate | ValueFails (k : Z) | DistanceFails (k : Z) | FormulaFails | LowerBoundFails
  | UpperBoundFails.

(** * The terms *)

Fixpoint check_each (A : Z) (claims : list term) : verdict :=
  match claims with
  | [] => Accepted
  | Term k entry distance :: rest =>
      let q := exact entry in
      if negb (match exact_entry A (2 * Z.to_nat k) with Some b => (0 <=? k)%Z && equal b q | None => false end)
      then ValueFails k
      else if negb (equal (exactly Sub q (exact_share (Z.to_nat k))) (exact distance)) then DistanceFails k
      else check_each A rest
  end.

Definition check_terms A claims := if (1 <=? A)%Z then check_each A claims else BadLength.

Theorem terms_check_sound A claims : check_terms A claims = Accepted -> terms A claims.
Proof.
  unfold check_terms. case Z.leb_spec; [intros HA | discriminate].
  induction claims as [|[k entry distance] rest IH]; [easy|]. cbn [check_each].
  generalize (exact_entry_ok A (2 * Z.to_nat k) HA). destruct exact_entry as [b|]; [intros Hb | discriminate].
  destruct (_ && _) eqn:first; [|discriminate]. destruct (equal _ (exact distance)) eqn:second; [|discriminate].
  intros later k' entry' distance' [[= <- <- <-] | member]; [|now apply IH].
  apply andb_prop in first as [_ first%equal_ok]. apply equal_ok in second.
  rewrite exactly_ok, exact_share_ok in second. now rewrite <- Hb, first, <- !exact_ok.
Qed.

(** * The formula *)

(** Whether the claimed coefficients are the computed ones over [scale]. Missing ones are 0. *)
Fixpoint agree (scale : bigZ) (computed : list bigZ) (claimed : list number) : bool :=
  match computed with
  | [] => match claimed with [] => true | _ => false end
  | c :: rest => equal (quotient c scale) (exact (hd 0%number claimed)) && agree scale rest (tl claimed)
  end.

Lemma agree_ok scale t computed : forall claimed,
  agree scale computed claimed = true -> at_point t computed / of_big scale = polynomial (map value claimed) t.
Proof.
  induction computed as [|c rest IH]; intros claimed; cbn [agree].
  - destruct claimed; [intros _; apply Rmult_0_l | easy].
  - intros [first%equal_ok later%IH]%andb_prop. rewrite quotient_ok, exact_ok in first.
    transitivity (of_big c / of_big scale + t * (at_point t rest / of_big scale));
      [unfold at_point, Rdiv; cbn [map polynomial fold_right]; unfold polynomial; ring|].
    rewrite first, later. destruct claimed; [|easy]. cbn [hd]. rewrite value_0. simpl. ring.
Qed.

Definition check_formula (m : nat) (claimed : list number) : verdict :=
  match entry_polynomial m with
  | Some computed => if agree (big_power 2 m) computed claimed then Accepted else FormulaFails
  | None => FormulaFails
  end.

Theorem formula_check_sound m claimed :
  check_formula m claimed = Accepted ->
  forall A, (1 <= A)%Z -> central_entry A m = polynomial (map value claimed) (/ IZR A).
Proof.
  unfold check_formula. intros test A HA. generalize (entry_polynomial_ok m A HA).
  destruct entry_polynomial; [intros -> | discriminate]. destruct agree eqn:same; [|discriminate].
  now rewrite <- (agree_ok _ _ _ _ same), big_power_ok.
Qed.

(** * The root, by the continued fraction that sums the series *)

Section Root.
  Context (prec : precision) (A depth : Z) (mu : number).

  (** From a bound Y on the inflow [outer] at the distance n, one at the distance n - count. *)
  Fixpoint descend (Unit X : estimate) (count : nat) (n : Z) (Y : estimate) : estimate :=
    match count with
    | O => Y
    | S count =>
        let pivot := (X - Y)%estimate in
        if surely true (int 0) pivot
        then descend Unit X count (n - 1) (Unit * (int (A - (n - 1)) * int (A + n)) / pivot)%estimate
        else Unknown
    end.

  (** The mean fitness that the centre's row gives, from a trial value and a bound at the depth. *)
  Definition implied (trial : number) (Y : estimate) : estimate :=
    (int 2 * descend ((given mu / int (2 * A)) ^ 2) (given trial + given mu) (Z.to_nat depth) depth Y +
      int 1 - given mu)%estimate.

  Definition check_root (lower upper : number) : verdict :=
    if negb ((1 <=? depth) && (depth <=? A))%Z then BadLength
    else if negb (holds Less 0 mu) then BadRate
    else if negb (holds LessEqual lower 0 || surely false (given lower) (implied lower (int 0))) then LowerBoundFails
    else if negb (surely false (implied upper (given mu * int (A - depth) / int (2 * A))%estimate) (given upper))
    then UpperBoundFails
    else Accepted.

  Section Equilibrium.
    Context {lambda : R} {p : Z -> R} (HA : (1 <= A)%Z) (Hmu : 0 < value mu).
    Context (He : equilibrium (peak_model (value mu) (2 * A)) lambda p).
    Local Notation outer := (outer (value mu) A p).

    (** The sign s is 1 for lower bounds on [outer], which need lambda <= x, and -1 for upper bounds. *)
    Lemma descend_ok s x Unit X :
      s * lambda <= s * x -> estimates ((value mu / IZR (2 * A)) ^ 2) Unit -> estimates (x + value mu) X ->
      forall count n y Y, n = Z.of_nat count -> (n <= A)%Z -> estimates y Y -> s * y <= s * outer n ->
      exists y', estimates y' (descend Unit X count n Y) /\ s * y' <= s * outer 0.
    Proof.
      intros Hx HU HX. induction count as [|count IH]; intros n y Y Hn inside HY Hy; [subst; now exists y|].
      cbn [descend]. destruct surely eqn:test; [|exists (outer 0); split; [easy | lra]].
      assert (pivot : 0 < x + value mu - y) by (apply (surely_ok true _ _ _ _ test); by_shape).
      apply IH with (y := (value mu / IZR (2 * A)) ^ 2 * (IZR (A - (n - 1)) * IZR (A + n)) / (x + value mu - y));
        [lia | lia | by_shape |].
      generalize (outer_inner HA Hmu He (n - 1) ltac:(lia)) (inner_outer HA Hmu He (n - 1) ltac:(lia)).
      rewrite <- Z.add_assoc, Z.sub_add, (mult_IZR (A - _)). intros <- sum.
      pose proof (outer_nonneg HA Hmu He (n - 1) ltac:(lia)) as nonneg. apply Rmult_le_reg_r with (1 := pivot).
      replace (s * (_ / _) * _) with (outer (n - 1) * (s * inner (value mu) A p n)) by (field; lra).
      rewrite (Rmult_comm s (outer _)), Rmult_assoc. apply Rmult_le_compat_l; [easy|]. apply (f_equal (Rmult s)) in sum.
      lra.
    Qed.

    Lemma implied_ok s trial y Y :
      (0 <= depth <= A)%Z -> s * lambda <= s * value trial -> estimates y Y -> s * y <= s * outer depth ->
      exists x, estimates x (implied trial Y) /\ s * x <= s * lambda.
    Proof.
      intros Hd Hx HY Hy. unfold implied. set (Unit := raised _ _). set (X := combine Add (given trial) _).
      destruct (descend_ok s _ Unit X Hx ltac:(unfold Unit; by_shape) ltac:(unfold X; by_shape)
                           (Z.to_nat depth) depth y Y ltac:(lia) ltac:(lia) HY Hy) as (y' & HY' & Hy').
      exists (2 * y' + 1 - value mu). split; [by_shape|]. generalize (f_equal (Rmult s) (outer_first HA Hmu He)). lra.
    Qed.
  End Equilibrium.

  Theorem root_check_sound lower upper :
    check_root lower upper = Accepted ->
    at_equilibrium (peak_model (value mu) (2 * A)) (fun lambda _ =>
      within lower upper lambda /\ forall x, series_root A (value mu) x <-> x = lambda).
  Proof.
    unfold check_root. destruct (_ && _) eqn:range; [|discriminate].
    destruct (holds Less 0 mu) eqn:Hmu; [apply positive_ok in Hmu | discriminate].
    destruct (_ || _) eqn:from_below; [|discriminate].
    destruct (surely false _ (given upper)) eqn:from_above; [|discriminate]. intros _.
    apply andb_prop in range as [?%Z.leb_le ?%Z.leb_le]. assert (HA : (1 <= A)%Z) by lia.
    assert (Hd : (0 <= depth <= A)%Z) by lia. apply at_peak; [easy ..|]. intros lambda p He.
    split; [|exact (proj2 (root_of_series A _ HA Hmu) _ _ He)]. split; apply Rnot_lt_le; intros wrong.
    - apply orb_prop in from_below as [trivial%holds_ok | test].
      { rewrite value_0 in trivial. generalize (peak_mean_range HA Hmu He). lra. }
      pose proof (outer_nonneg HA Hmu He depth Hd).
      destruct (implied_ok HA Hmu He 1 lower 0 _ Hd ltac:(lra) (int_ok 0) ltac:(lra)) as (x & HX & Hx).
      generalize (surely_ok _ _ _ _ _ test (given_ok _) HX). lra.
    - pose proof (outer_le_forward HA Hmu He depth Hd). set (Y := combine Div _ _) in from_above.
      destruct (implied_ok HA Hmu He (-1) upper (value mu * IZR (A - depth) / IZR (2 * A)) Y Hd) as (x & HX & Hx);
        [lra | unfold Y; by_shape | lra |].
      generalize (surely_ok _ _ _ _ _ from_above HX (given_ok _)). lra.
  Qed.

  Definition check_both lower upper claims :=
    match check_root lower upper with Accepted => check_terms A claims | v => v end.

  Theorem both_check_sound lower upper claims :
    check_both lower upper claims = Accepted ->
    terms A claims /\
    at_equilibrium (peak_model (value mu) (2 * A)) (fun lambda _ =>
      within lower upper lambda /\ forall x, series_root A (value mu) x <-> x = lambda).
  Proof.
    unfold check_both. destruct check_root eqn:root; try discriminate. auto using terms_check_sound, root_check_sound.
  Qed.
End Root.
