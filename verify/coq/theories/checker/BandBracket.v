(** The hypotheses of Theorem 8, confirmed in interval arithmetic. *)

From CrowKimura Require Export BandProfile.

Section Tools.
  Variable bits : bigZ.

  (** Only the upper end of a square root is needed. A step of Newton's method overshoots from any positive guess. *)
  Definition guess_root (x : float) : float :=
    let e := BigZ.div (exponent x + width x) 2 in
    let e := (e - bits)%bigZ in Float (BigZ.sqrt (floor_at (2 * e) x)) e.

  Definition root_above (X : interval) : interval :=
    let c := guess_root (hi X) in
    let C := point (if is_pos c then c else one) in
    through (integer 0) (over bits (add bits C (over bits X C)) (integer 2)).

  Lemma root_above_ok x X : 0 <= x -> x ∈ X -> sqrt x ∈ root_above X.
  Proof.
    intros Hx HX. unfold root_above. set (c := if is_pos _ then _ else _).
    assert (Hc : 0 < c) by (unfold c; case is_pos_spec; [easy | rewrite one_real; lra]). clearbody c.
    apply (through_ok 0 ((c + x / c) / 2)); [apply integer_ok | | split; [apply sqrt_pos|]].
    - apply over_ok; [now apply integer_pos | | apply integer_ok]. auto using add_ok, over_ok, point_ok.
    - enough (2 * sqrt x - c <= x / c) by lra. apply le_div_of_mul; [easy|].
      generalize (pow2_ge_0 (sqrt x - c)), (pow2_sqrt x Hx). lra.
  Qed.

  Fixpoint small_power (X : interval) (n : nat) :=
    match n with O => integer 1 | S n => mul bits X (small_power X n) end.

  Lemma small_power_ok x X n : x ∈ X -> x ^ n ∈ small_power X n.
  Proof. intros H. induction n; [apply (integer_ok 1) | now apply mul_ok]. Qed.

  (** One step of a recurrence of pivots, rounded down or up. After one that is not positive, all are 0. *)
  Definition next_pivot (rounded : interval -> float) (D C : interval) (e : float) : float :=
    if is_pos e then rounded (sub bits D (over bits C (point e))) else zero.

  Lemma next_pivot_lo {d c D C} e :
    d ∈ D -> c ∈ C -> 0 < next_pivot lo D C e -> 0 < e /\ next_pivot lo D C e <= d - c / e.
  Proof.
    intros HD HC. unfold next_pivot. case is_pos_spec; [|rewrite zero_real; lra].
    split; [easy|]. apply sub_ok, over_ok; auto using point_ok.
  Qed.

  Lemma next_pivot_hi {d c D C} (e : float) : d ∈ D -> c ∈ C -> 0 < e -> d - c / e <= next_pivot hi D C e.
  Proof.
    intros HD HC He. unfold next_pivot. case is_pos_spec; [intros _ | lra]. apply sub_ok, over_ok; auto using point_ok.
  Qed.
End Tools.

(** What every step uses: mu, 1 / N0, t0, tau^2 and mu^2 t0^m. *)
Record constants := Constants { Mu : interval; Eps : interval; T0 : interval; Tau2 : interval; Weak : interval }.

Record constants_for (s : setting) (N0 : Z) (K : constants) : Prop := {
  Mu_ok : mu_of s ∈ Mu K;
  Eps_ok : / IZR N0 ∈ Eps K;
  T0_ok : / root (root_of s) N0 ∈ T0 K;
  Tau2_ok : tau s N0 ^ 2 ∈ Tau2 K;
  Weak_ok : mu_of s ^ 2 * (/ root (root_of s) N0) ^ root_of s ∈ Weak K
}.

Definition constants_of bits (mu : number) (m : nat) (N0 : Z) : constants :=
  let (M, E) := (enclose bits mu, over bits (integer 1) (integer N0)) in
  let T := if (m =? 2)%nat then root_above bits E else E in
  Constants M E T (small_power bits (over bits (mul bits M (add bits (integer 1) E)) (integer 2)) 2)
            (mul bits (small_power bits M 2) (small_power bits T m)).

Lemma constants_of_ok bits r mu a m N0 :
  (0 < N0)%Z -> constants_for (Setting r (value mu) a m) N0 (constants_of bits mu m N0).
Proof.
  intros HN. unfold constants_of. set (E := over _ (integer 1) _). set (T := if (m =? 2)%nat then _ else _).
  assert (HE : / IZR N0 ∈ E) by (rewrite <- (Rmult_1_l (/ _)); apply over_ok; auto using integer_pos, integer_ok).
  assert (HT : / root m N0 ∈ T).
  { unfold T, root. destruct Nat.eqb; [|easy]. rewrite <- sqrt_inv. apply root_above_ok; [|easy].
    now apply Rlt_le, Rinv_0_lt_compat, IZR_lt. }
  split; unfold tau; cbn [mu_of root_of Mu Eps T0 Tau2 Weak]; auto using small_power_ok with enclosure.
  apply small_power_ok, over_ok; [now apply integer_pos | auto with enclosure ..].
Qed.

Section Bracket.
  Variables (bits : bigZ) (P : profile) (K : constants) (a : Z) (m : nat).

  Definition iota_at (j : Z) : nat := if is_fittest P j then 1 else 0.
  Definition ties_at (j : Z) : nat := iota_at j + iota_at (j + 1).
  Definition root_fits : bool := ((m =? 1) || (m =? 2))%nat && every (fun j => ties_at j <=? m)%nat 0 a.

  (** f_j over N >= N0 *)
  Definition forward_in (j : Z) : interval :=
    through (mul bits (Mu K) (maximum (integer 0) (sub bits (integer 1) (mul bits (integer j) (Eps K))))) (Mu K).

  Definition least_diagonal_in Kappa j := if is_fittest P j then Kappa else gap_in P j.
  Definition most_diagonal_in Kappa j :=
    if is_fittest P j then Kappa else add bits (gap_in P j) (mul bits Kappa (T0 K)).
  Definition least_coupling_in j :=
    if (ties_at j =? m)%nat then mul bits (mul bits (Mu K) (integer (j + 1))) (forward_in j) else integer 0.
  Definition most_coupling_in j :=
    match ties_at j with
    | O => minimum (mul bits (Weak K) (integer (j + 1))) (Tau2 K)
    | k => mul bits (mul bits (small_power bits (Mu K) 2) (small_power bits (T0 K) (m - k))) (integer (j + 1))
    end.

  (** Goes round one period from [pivot]. The answer is y_min and y_n. *)
  Definition closure (Margin : interval) (pivot : float) (n0 n : Z) : option (float * float) :=
    let q := tail_period P in
    let found := leftwards (fun j => next_pivot bits lo (sub bits (gap_in P j) Margin) (Tau2 K)) n0 (n0 + q) pivot in
    let y j := if (j =? n0)%Z then pivot else found j in
    let? range := hull_over (fun j => point (y j)) n0 (n0 + q - 1) in
    require is_pos (lo Margin) && is_pos (lo range) && at_most pivot (found n0) in
    Some (lo range, y (n0 + (n - n0) mod q)%Z).

  Definition right_pivots_from (Kappa : interval) (n : Z) (last : float) : Z -> float :=
    leftwards (fun j => next_pivot bits lo (least_diagonal_in Kappa j) (most_coupling_in j)) 0 n last.

  Definition left_pivots_to (Kappa : interval) : Z -> float :=
    rightwards (fun j => next_pivot bits lo (least_diagonal_in Kappa (j + 1)) (most_coupling_in j))
               0 a (lo (least_diagonal_in Kappa 0)).

  Definition test_below (Kappa : interval) : bool :=
    let step j := next_pivot bits hi (most_diagonal_in Kappa (j + 1)) (least_coupling_in j) in
    negb (is_pos (rightwards step 0 (a + 1) (hi (most_diagonal_in Kappa 0)) (a + 1))).
End Bracket.

Section Soundness.
  Variable bits : bigZ.
  Context {s : setting} {N0 : Z} {P : profile} {K : constants} (HP : describes s P) (HK : constants_for s N0 K).
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).

  Lemma iota_at_ok j : (0 <= j)%Z -> iota_at P j = iota s j.
  Proof. intros Hj. unfold iota_at. now rewrite (is_fittest_ok _ _ HP). Qed.

  Lemma ties_at_ok j : (0 <= j)%Z -> ties_at P j = ties s j.
  Proof. intros Hj. unfold ties_at. now rewrite !iota_at_ok by lia. Qed.

  Lemma root_fits_ok : 0 < mu -> root_fits P a m = true -> peaked s.
  Proof.
    intros Hmu [Hm test]%andb_prop. rewrite orb_true_iff, !Nat.eqb_eq in Hm. destruct (tail_ok _ _ HP) as [[Ha _] _].
    do 3 (split; [easy|]). intros j Hj. do 2 (split; [now apply HP|]). destruct (Z_le_gt_dec j a).
    - rewrite <- ties_at_ok by easy. now apply Nat.leb_le, (every_ok test).
    - assert (H : forall i, (a < i)%Z -> iota s i = O).
      { intros i Hi. generalize (proj2 (peak_ok _ _ HP i ltac:(lia)) Hi).
        unfold iota. case fittest_spec; [lra | easy]. }
      unfold ties. rewrite !H; lia.
  Qed.

  Lemma forward_in_ok j x : forward_rate mu N0 j <= x <= mu -> x ∈ forward_in bits K j.
  Proof. destruct HK. apply through_ok; [|easy]. apply mul_ok, maximum_ok, sub_ok, mul_ok; auto using integer_ok. Qed.

  Lemma least_diagonal_ok {k Kappa} j : k ∈ Kappa -> (0 <= j)%Z -> least_diagonal s k j ∈ least_diagonal_in P Kappa j.
  Proof.
    intros Hk Hj. unfold least_diagonal, least_diagonal_in. rewrite (is_fittest_ok _ _ HP) by easy.
    destruct fittest; [easy | now apply HP].
  Qed.

  Lemma most_diagonal_ok {k Kappa} j :
    k ∈ Kappa -> (0 <= j)%Z -> most_diagonal s N0 k j ∈ most_diagonal_in bits P K Kappa j.
  Proof.
    intros Hk Hj. unfold most_diagonal, most_diagonal_in. rewrite (is_fittest_ok _ _ HP) by easy.
    destruct fittest; [easy|]. apply add_ok, mul_ok, HK; [now apply HP | easy].
  Qed.

  Lemma most_coupling_ok j : (0 <= j)%Z -> most_coupling s N0 j ∈ most_coupling_in bits P K m j.
  Proof.
    intros Hj. unfold most_coupling, most_coupling_in. rewrite ties_at_ok by easy. destruct HK.
    destruct ties; cbn [Nat.eqb]; rewrite ?Nat.sub_0_r; auto using small_power_ok with enclosure.
  Qed.

  Lemma closure_ok {eta Margin} pivot n0 n :
    eta ∈ Margin -> (tail_start P <= n0)%Z ->
    whenever (closure bits P K Margin pivot n0 n) (fun '(least, last) =>
      exists y, closes s (tau s N0) n0 eta least y /\ y n = last).
  Proof.
    intros Heta Hn0. destruct (tail_ok _ _ HP) as [Ha Hq]. unfold closure. set (q := tail_period P) in *.
    set (found := leftwards _ _ _ _). set (y j := if (j =? n0)%Z then pivot else found j).
    pose proof (fun j Hj => hull_over_ok (fun j => point (y j)) n0 (n0 + q - 1) _ j Hj (point_ok _)) as least.
    unfold y at 1 in least. destruct hull_over as [range|]; [|easy]. apply whenever_require.
    do 2 (case is_pos_spec; [|now rewrite ?andb_false_r]). intros Hmin margin_pos back%at_most_le.
    assert (same : forall j, (n0 < j)%Z -> y j = found j) by (intros j Hj; unfold y; now compare_classes).
    exists (fun j => real (y (n0 + (j - n0) mod q)%Z)). split; [|easy].
    apply (closure_from_period s _ n0 q eta _ (fun j => real (y j))); try easy.
    - destruct Heta. lra.
    - intros j Hj. apply HP. lia.
    - intros j Hj. destruct (least j ltac:(lia)) as [above_least _]. split; [easy|].
      assert (Hy : y j <= found j) by (unfold y; case Z.eqb_spec; [now intros -> | lra]).
      apply Rle_trans with (1 := Hy). assert (pos : 0 < found j) by lra. rewrite same by lia.
      revert pos. unfold found. rewrite (leftwards_next _ _ _ _ j) by easy.
      apply next_pivot_lo; [apply sub_ok; [apply HP; lia | easy] | apply HK].
    - rewrite same by lia. unfold y, found. now rewrite Z.eqb_refl, leftwards_last.
  Qed.

  Lemma right_pivots_ok {k Kappa} n last :
    k ∈ Kappa -> let e := right_pivots_from bits P K m Kappa n last in
    every (fun j => is_pos (e j)) 0 (n - 1) = true -> passes_above s N0 k n e.
  Proof.
    intros Hk e test j Hj. generalize (every_ok test j ltac:(lia)). case is_pos_spec; [|easy]. intros pos _.
    split; [easy|]. revert pos. unfold e, right_pivots_from. rewrite (leftwards_next _ _ _ _ j) by easy.
    apply next_pivot_lo; [now apply least_diagonal_ok | now apply most_coupling_ok].
  Qed.

  Lemma left_pivots_ok {k Kappa} n :
    k ∈ Kappa -> (0 <= n)%Z -> let d := left_pivots_to bits P K a m Kappa in 0 < d n -> left_pivots s N0 k n d.
  Proof.
    intros Hk Hn d. apply (upward (fun i => 0 < d i -> left_pivots s N0 k i d) 0 n); [| |lia].
    - split; [split; [easy|] | lia]. unfold d, left_pivots_to. rewrite rightwards_first. now apply least_diagonal_ok.
    - intros i [Hi _] IH pos. assert (0 < d i /\ d (i + 1)%Z <= least_diagonal s k (i + 1) - most_coupling s N0 i / d i)
        as [[first others]%IH step].
      { revert pos. unfold d, left_pivots_to. rewrite rightwards_next by easy.
        apply next_pivot_lo; [apply least_diagonal_ok; (easy || lia) | now apply most_coupling_ok]. }
      split; [easy|]. intros j Hj. destruct (Z.eq_dec j i) as [-> |]; [easy | apply others; lia].
  Qed.

  Lemma test_below_ok {k Kappa} :
    0 < mu -> (1 <= N0)%Z -> k ∈ Kappa -> test_below bits P K a m Kappa = true -> passes_below s N0 k.
  Proof.
    intros Hmu HN Hk. unfold test_below. set (u := rightwards _ _ _ _). case is_pos_spec; [easy|]. intros stop _.
    destruct (tail_ok _ _ HP) as [[Ha _] _]. exists u. split; [|split].
    - unfold u. rewrite rightwards_first. now apply most_diagonal_ok.
    - intros j [Hj _]. unfold u. rewrite rightwards_next by easy.
      apply next_pivot_hi; [apply most_diagonal_ok; (easy || lia)|].
      unfold least_coupling, least_coupling_in. rewrite ties_at_ok by easy. destruct Nat.eqb; [|apply integer_ok].
      apply mul_ok; [apply mul_ok, integer_ok; apply HK|]. apply forward_in_ok. auto using Rle_refl, forward_rate_le.
    - exists (a + 1)%Z. split; [lia | easy].
  Qed.
End Soundness.
