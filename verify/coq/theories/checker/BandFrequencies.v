(** The frequencies for every N >= N0: parts 1 to 5 of Theorem 8 in interval arithmetic. *)

From CrowKimura Require Export BandBracket.

Section Frequencies.
  Variables (bits : bigZ) (P : profile) (K : constants) (a : Z) (m : nat) (n0 n : Z) (Delta Spill : interval).

  (** The weight of class j, from that X of class j + 1 and the left pivot d. *)
  Definition weight_before (d : float) (j : Z) (X : interval) : interval :=
    let by_row := hi (over bits (mul bits (add bits (gap_in P (j + 1)) Delta) X) (forward_in bits K j)) in
    let back := mul bits (mul bits (Mu K) (integer (j + 1))) (small_power bits (T0 K) (m - iota_at P j)) in
    Interval zero (if is_pos d then smaller by_row (hi (over bits (mul bits back X) (point d))) else by_row).

  (** The weight of class j + 1, from that X of class j and the right pivot e. *)
  Definition weight_after (e : float) (j : Z) (X : interval) : interval :=
    let flow := mul bits (forward_in bits K j) X in
    Interval (div_down bits (lo flow) (add_up bits (hi (gap_in P (j + 1))) (hi Delta))) (div_up bits (hi flow) e).

  Definition weights (d e : Z -> float) : option (Z -> interval) :=
    require every (fun j => is_pos (lo (forward_in bits K j))) 0 (a - 1) in
    let before := leftwards (fun j => weight_before (d j) j) 0 a (integer 1) in
    let after := rightwards (fun j => weight_after (e (j + 1)%Z) j) a (n - 1) (integer 1) in
    Some (fun j => if (j <? a)%Z then before j else after j).

  Definition partial_sums (X : Z -> interval) : Z -> interval :=
    rightwards (fun j S => add bits S (X j)) 0 n (integer 0).

  (** Parts 3 and 4 at one cut, from the last weight, the sum and the moment below it. *)
  Definition ceiling_at (cut : Z) (Last Sum Moment : interval) : float :=
    let by_decay := hi (add bits Sum (mul bits Spill Last)) in
    match div_positive bits Moment (sub bits (point (lo (gaps_from P cut))) (Mu K)) with
    | Some Q => smaller by_decay (hi Q)
    | None => by_decay
    end.

  Definition floor_from (Most Sum Moment : interval) : float :=
    match div_positive bits Moment (add bits (sub bits Most (Mu K)) Delta) with
    | Some Q => larger (lo Sum) (lo Q)
    | None => lo Sum
    end.

  (** Part 5, cut at n0. *)
  Definition alternating_mass (X : Z -> interval) (Sum : interval) : option interval :=
    require alternates P && (n0 <? n)%Z in
    let (G, G') := (add bits (gap_in P n0) Delta, add bits (gap_in P (n0 + 1)) Delta) in
    let gain := mul bits (add bits G' (Mu K)) (mul bits (forward_in bits K (n0 - 1)) (X (n0 - 1)%Z)) in
    let back := through (integer 0) (mul bits (mul bits (Mu K) (integer n0)) (Eps K)) in
    let loss := mul bits (add bits G (Mu K)) (mul bits back (X n0)) in
    let? tail := div_positive bits (sub bits gain loss) (sub bits (mul bits G G') (small_power bits (Mu K) 2)) in
    Some (add bits Sum tail).

  Definition mass (X : Z -> interval) : option interval :=
    let Most := point (hi (gaps_from P n0)) in
    let sums := partial_sums X in
    let moments := partial_sums (fun j => mul bits (sub bits Most (gap_in P j)) (X j)) in
    let ceiling cut := ceiling_at cut (X (cut - 1)%Z) (sums cut) (moments cut) in
    let? most := descend (fun cut c => Some (smaller c (ceiling cut))) n0 (n - 1) (ceiling n) in
    let least := floor_from Most (sums n) (moments n) in
    Some match alternating_mass X (sums n0) with
         | Some Y => Interval (larger least (lo Y)) (smaller most (hi Y))
         | None => Interval least most
         end.

  Definition law (d e : Z -> float) : option (Z -> option interval) :=
    let? X := weights d e in let? Y := mass X in Some (fun j => div_positive bits (X j) Y).
End Frequencies.

Section Soundness.
  Variable bits : bigZ.
  Context {s : setting} {N0 N : Z} {P : profile} {K : constants} {w : witness} {lambda : R} {p : Z -> R}.
  Context {Delta Spill : interval} {d e : Z -> float}.
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).
  Local Notation n0 := (start w).
  Local Notation n := (window w).
  Local Notation W := (relative N p a).
  Local Notation Y := (/ p a).
  Hypotheses (HP : describes s P) (HK : constants_for s N0 K) (Hw : band_hypotheses s N0 w).
  Hypotheses (HN : (N0 <= N)%Z) (He : equilibrium (models_of s N) lambda p) (Hstart : (tail_start P <= n0)%Z).
  Hypotheses (HDelta : forall x, 0 <= x <= most_surplus s N0 w -> x ∈ Delta) (HSpill : spill s w ∈ Spill).
  Hypothesis left_ok : forall j, (0 <= j)%Z -> 0 < d j -> left_pivots s N0 (low w) j d.
  Hypothesis right_ok : forall j, right_pivot w j = e j.

  Let Hs : peaked s := has_peak _ _ _ Hw.
  Let Hmu : 0 < mu := proj1 Hs.
  Let Ha : (0 <= a)%Z := proj1 (proj2 Hs).
  Let Horder : (a < N0)%Z /\ (a < n0 <= n)%Z := in_order _ _ _ Hw.
  Let HB : band_bounds s N0 w N lambda p := bounds_at_length Hs (conj (proj1 Horder) HN) He Hw.
  Let HW : forall j, 0 <= W j := weight_nonneg (its_rows Hs (conj (proj1 Horder) HN) He).

  Lemma peak_pos : 0 < p a.
  Proof. apply He. simpl. lia. Qed.

  Lemma surplus_in : surplus s lambda ∈ Delta /\ most_surplus s N0 w ∈ Delta.
  Proof. destruct HB. split; apply HDelta; lra. Qed.

  Lemma forward_ends j : (0 <= j)%Z -> forward_rate mu N0 j ∈ forward_in bits K j /\ mu ∈ forward_in bits K j.
  Proof.
    intros Hj. pose proof (forward_rate_le (N := N0) Hmu ltac:(lia) j Hj). split; apply (forward_in_ok _ HK); lra.
  Qed.

  Lemma weight_before_ok j X :
    (0 <= j)%Z -> 0 < lo (forward_in bits K j) -> W (j + 1)%Z ∈ X -> W j ∈ weight_before bits P K m Delta (d j) j X.
  Proof.
    intros Hj pos HX. unfold weight_before. set (by_row := hi _). split; cbn [lo hi]; [now rewrite zero_real|].
    assert (W j <= by_row).
    { destruct (forward_ends j Hj) as [F _]. eapply Rle_trans; [|apply over_ok; [exact pos | | exact F]].
      - apply le_div_of_mul; [destruct F; lra|]. rewrite Rmult_comm. now apply HB.
      - apply mul_ok; [apply add_ok; [apply HP; lia | apply surplus_in] | easy]. }
    case is_pos_spec; [intros Hd | easy]. apply smaller_ge; [easy|]. rewrite (iota_at_ok HP) by easy.
    eapply Rle_trans; [|apply over_ok; [exact Hd | | apply point_ok]].
    - apply le_div_of_mul; [easy|]. rewrite Rmult_comm. apply (ratio_before_peak _ _ _ _ _ _ HB j d); auto.
    - destruct HK. auto using small_power_ok with enclosure.
  Qed.

  Lemma weight_after_ok j X :
    (a <= j < n - 1)%Z -> W j ∈ X -> W (j + 1)%Z ∈ weight_after bits P K Delta (e (j + 1)%Z) j X.
  Proof.
    intros Hj HX. destruct (forward_ends j ltac:(lia)) as [least most].
    apply (fun H => proj1 (mul_ok bits _ _ _ _ H HX)) in least.
    apply (fun H => proj2 (mul_ok bits _ _ _ _ H HX)) in most.
    unfold weight_after. set (flow := mul _ _ _) in *. set (G := add_up _ _ _). split; cbn [lo hi].
    - assert (HG : gap s (j + 1) + most_surplus s N0 w <= G) by (apply add_ok; [apply HP; lia | apply surplus_in]).
      assert (pos : 0 < G).
      { generalize (surplus_bounds _ _ _ _ _ _ HB), (proj1 (peak_ok _ _ HP (j + 1)%Z ltac:(lia))). lra. }
      apply Rmult_le_reg_r with (1 := pos). generalize (div_down_le bits (lo flow) G pos).
      generalize (ratio_at_least _ _ _ _ _ _ HB j ltac:(lia)), (Rmult_le_compat_r _ _ _ (HW (j + 1)%Z) HG). lra.
    - assert (pos : 0 < e (j + 1)%Z) by (rewrite <- right_ok; apply Hw; lia).
      apply Rmult_le_reg_r with (1 := pos). generalize (div_up_ge bits (hi flow) _ pos).
      generalize (ratio_after_peak _ _ _ _ _ _ HB j ltac:(lia)). rewrite right_ok. lra.
  Qed.

  Definition encloses_window (g : Z -> R) (X : Z -> interval) := forall j, (0 <= j < n)%Z -> g j ∈ X j.

  Lemma weights_ok : whenever (weights bits P K a m n Delta d e) (encloses_window W).
  Proof.
    apply whenever_require. intros test j Hj.
    assert (peak : W a ∈ integer 1).
    { rewrite weight_inside by lia. unfold Rdiv. rewrite Rinv_r by apply Rgt_not_eq, peak_pos. apply integer_ok. }
    case Z.ltb_spec; intros Hja; pattern j.
    - apply (downward _ 0 a); [now rewrite leftwards_last | | lia]. intros i Hi IH. rewrite leftwards_next by easy.
      apply weight_before_ok; [easy | | easy]. generalize (every_ok test i ltac:(lia)). now case is_pos_spec.
    - apply (upward _ a (n - 1)); [now rewrite rightwards_first | | lia]. intros i Hi IH.
      rewrite rightwards_next by easy. now apply weight_after_ok.
  Qed.

  Lemma partial_sums_ok g X cut :
    encloses_window g X -> (1 <= cut <= n)%Z -> sum_below cut g ∈ partial_sums bits n X cut.
  Proof.
    intros HX Hcut. rewrite sum_below_sum by easy. unfold partial_sums. pattern cut. apply (upward _ 0 n); [| |lia].
    - rewrite rightwards_first, sum_empty by lia. apply integer_ok.
    - intros i Hi IH. rewrite rightwards_next, Z.add_simpl_r, sum_last by easy. now apply add_ok, HX.
  Qed.

  Local Notation most := (hi (gaps_from P n0)).
  Local Notation moment cut := (sum_below cut (fun j => (most - gap s j) * W j)).

  Lemma moment_bounds cut :
    (n0 <= cut)%Z -> (lo (gaps_from P cut) - mu) * Y <= moment cut <= (most - mu + surplus s lambda) * Y.
  Proof.
    intros Hcut. destruct (mass_by_mean _ _ _ _ _ _ HB cut (lo (gaps_from P cut)) most); [lia | |].
    - intros j Hj. split; apply HP; lia.
    - generalize (Rmult_lt_0_compat _ _ (proj1 (surplus_bounds _ _ _ _ _ _ HB)) (Rinv_0_lt_compat _ peak_pos)). lra.
  Qed.

  Lemma ceiling_at_ok cut Last Sum Moment :
    (n0 <= cut)%Z -> W (cut - 1)%Z ∈ Last -> sum_below cut W ∈ Sum -> moment cut ∈ Moment ->
    Y <= ceiling_at bits P K Spill cut Last Sum Moment.
  Proof.
    intros Hcut HL HS HM. unfold ceiling_at. set (by_decay := hi _).
    assert (Y <= by_decay)
      by (eapply Rle_trans; [now apply (mass_by_decay _ _ _ _ _ _ HB cut) | now apply add_ok, mul_ok]).
    generalize (div_positive_ok bits HM (sub_ok bits _ _ _ _ (point_ok (lo (gaps_from P cut))) (Mu_ok _ _ _ HK))).
    destruct div_positive as [Q|]; [intros [pos [_ HQ]] | easy]. apply smaller_ge; [easy|].
    apply Rle_trans with (2 := HQ), le_div_of_mul; [easy|]. rewrite Rmult_comm. now apply moment_bounds.
  Qed.

  Lemma floor_from_ok Sum Moment :
    sum_below n W ∈ Sum -> moment n ∈ Moment -> floor_from bits K Delta (point most) Sum Moment <= Y.
  Proof.
    intros [HS _] HM. unfold floor_from. assert (lo Sum <= Y) by (apply Rle_trans with (1 := HS), HB; lia).
    generalize (div_positive_ok bits HM
                  (add_ok bits _ _ _ _ (sub_ok bits _ _ _ _ (point_ok most) (Mu_ok _ _ _ HK)) (proj1 surplus_in))).
    destruct div_positive as [Q|]; [intros [pos [HQ _]] | easy]. apply larger_le; [easy|].
    apply Rle_trans with (1 := HQ), div_le_of_mul; [easy|]. rewrite (Rmult_comm Y). apply moment_bounds. lia.
  Qed.

  Lemma alternating_mass_ok X Sum :
    encloses_window W X -> sum_below n0 W ∈ Sum -> whenever (alternating_mass bits P K n0 n Delta X Sum) (inside Y).
  Proof.
    intros HX HS. apply whenever_require. intros [period Hn%Z.ltb_lt]%andb_prop.
    pose proof (mass_by_parity _ _ _ _ _ _ HB n0 ltac:(lia) ltac:(intros; apply HP; [easy | lia])) as parity.
    cbv zeta in parity |- *. set (G := gap s n0 + _) in parity. set (G' := gap s (n0 + 1) + _) in parity.
    assert (G ∈ add bits (gap_in P n0) Delta /\ G' ∈ add bits (gap_in P (n0 + 1)) Delta) as [HG HG'].
    { split; (apply add_ok; [apply HP; lia | apply surplus_in]). }
    pose proof (Mu_ok _ _ _ HK) as HMu. eapply whenever_bind.
    - apply (div_positive_ok bits (x := (G * G' - mu ^ 2) * (Y - sum_below n0 W)) (y := G * G' - mu ^ 2));
        [rewrite parity | auto using small_power_ok with enclosure].
      apply sub_ok; (apply mul_ok; [now apply add_ok|]); (apply mul_ok; [|apply HX; lia]).
      + apply (forward_in_ok _ HK). split; [apply forward_rate_rises | apply forward_rate_le]; (easy || lia).
      + apply (through_ok 0 (backward_rate mu N0 n0)); [apply integer_ok | |].
        * apply mul_ok, HK. now apply mul_ok, integer_ok.
        * split; [apply backward_rate_nonneg | apply backward_rate_falls]; (easy || lia).
    - intros tail [pos H]. generalize (add_ok bits _ _ _ _ HS H). generalize Y. intros y.
      now replace (_ + _ / _) with y by (field; lra).
  Qed.

  Lemma mass_ok X : encloses_window W X -> whenever (mass bits P K n0 n Delta Spill X) (inside Y).
  Proof.
    intros HX. unfold mass. set (sums := partial_sums _ _ X). set (moments := partial_sums _ _ _).
    assert (Hsums : forall cut, (n0 <= cut <= n)%Z -> sum_below cut W ∈ sums cut /\ moment cut ∈ moments cut).
    { split; apply partial_sums_ok; try (easy || lia). intros j Hj.
      now apply mul_ok, HX; [apply sub_ok, HP; [apply point_ok|]|]. }
    assert (ceiling : forall cut, (n0 <= cut <= n)%Z ->
                      Y <= ceiling_at bits P K Spill cut (X (cut - 1)%Z) (sums cut) (moments cut)).
    { intros cut Hcut. apply ceiling_at_ok; [easy | apply HX; lia | now apply Hsums ..]. }
    eapply whenever_bind.
    { apply (descend_ok (fun _ (c : float) => Y <= c)); [lia | apply ceiling; lia|].
      intros cut c Hcut Hc. apply smaller_ge; [easy | apply ceiling; lia]. }
    intros c Hc. destruct (Hsums n ltac:(lia)) as [HS HM]. pose proof (floor_from_ok _ _ HS HM).
    generalize (alternating_mass_ok X _ HX (proj1 (Hsums n0 ltac:(lia)))). destruct alternating_mass; [|easy].
    intros []. split; [now apply larger_le | now apply smaller_ge].
  Qed.

  Lemma law_ok :
    whenever (law bits P K a m n0 n Delta Spill d e) (fun F =>
      forall j, (0 <= j <= N0)%Z -> (j < n)%Z -> whenever (F j) (inside (p j))).
  Proof.
    apply (whenever_bind weights_ok). intros X HX. apply (whenever_bind (mass_ok X HX)). intros Total HY j Hj Hjn.
    apply (whenever_weaken (div_positive_ok bits (HX j ltac:(lia)) HY)). intros Q [_ HQ].
    rewrite weight_inside in HQ by lia. now replace (p j) with (p j / p a / Y) by (field; apply Rgt_not_eq, peak_pos).
  Qed.
End Soundness.
