(** Carrying a bound on the backflow down the chain, leg by leg, if the mean fitness is above x. *)

From CrowKimura Require Export Wells Closures.

Inductive way :=
  | OneByOne
  | Dominant (exit : number)  (* at least the square root of the bond below the leg *)
  | Barrier (entry : number)  (* a bound on the backflow that one period reproduces; the leg has whole periods *)
  | Across (w : well) (exit : number).  (* the bound to be shown for the class below the well *)

(** A leg starts where the one before it ended, and goes down to the class [lowest]. *)
Record leg := Leg { lowest : Z; by_way : way }.

Section Legs.
  Variables (bits : bigZ) (N : Z) (l : landscape) (mu mu_back : number) (c : chain) (x : float).

  Definition dominant_by_extremes first last :=
    let? r := fitness_over c first last in
    let? outflow := outflow_over c first last in
    let? B := product_over c (first - 1) last in
    let D := add bits (sub bits (point x) r) outflow in
    require is_nonneg (lo D) && is_nonneg (lo (sub bits (mul bits D D) (mul bits (integer 2) (add bits B B)))) in
      Some tt.

  (** Near a well the fitness and the rates change alike, which their extremes miss. *)
  Definition dominant_by_expansion first last :=
    let middle := ((first + last) / 2)%Z in
    let I := line middle (last - middle) in
    let? D := diagonal_along bits N 3 I first last mu mu_back l 1 first x in
    let B := added bits (bond_along bits N 3 I mu mu_back (-1)) (bond_along bits N 3 I mu mu_back 0) in
    require is_nonneg (lo (range bits D)) &&
            is_nonneg (lo (range bits (less bits (product bits 3 D D) (scaled bits (integer 2) B)))) in Some tt.

  Fixpoint all_dominant (depth : nat) (first last : Z) : option unit :=
    if dominant_by_extremes first last then Some tt else
    if dominant_by_expansion first last then Some tt else
    match depth with
    | O => None
    | S depth =>
        let middle := ((first + last) / 2)%Z in
        require (first <? last)%Z in let? _ := all_dominant depth (middle + 1) last in all_dominant depth first middle
    end.

  Definition dominant_leg (exit : float) first last (w : float) :=
    let? B := product_over c last last in
    let? B' := product_over c (first - 1) (first - 1) in
    require is_nonneg (lo (opp (point w))) || is_nonneg (lo (sub bits B (mul bits (point w) (point w)))) in
    require is_nonneg exit && is_nonneg (lo (sub bits (mul bits (point exit) (point exit)) B')) in
    let? _ := all_dominant (Z.to_nat (Z.log2_up N + 1)) first last in Some exit.

  Definition one_period period first last (entry : float) :=
    let? outflow := outflow_over c first last in
    let? B := product_over c (first - 1) (last - 1) in
    descend (fun k (w : float) =>
      let? r := fitness_over c k k in
      let? W := div_positive bits B (sub bits (add bits (sub bits (point x) r) outflow) (point w)) in Some (hi W))
    (last - period + 1) last entry.

  Definition barrier_leg (entry : float) first last (w : float) :=
    let? (start, period) := cycle c in
    require ((start <=? first) && ((last + 1 - first) mod period =? 0))%Z in
    let entry := max_up w entry in
    let? after := one_period period first last entry in require at_most after entry in Some entry.

  Definition well_leg (hollow : well) (exit : float) first last (w : float) :=
    require ((first =? centre hollow - reach hollow) && (last =? centre hollow + reach hollow))%Z in
    let? B := product_over c (first - 1) (first - 1) in
    let? needed := div_positive bits B (point exit) in
    let? _ := refutes bits N l mu mu_back c true x hollow (hi needed) w in Some exit.

  Definition go (how : way) first last (w : float) : option float :=
    match how with
    | OneByOne => descend (fun i => leap bits c x i i) first last w
    | Dominant exit => dominant_leg (hi (enclose bits exit)) first last w
    | Barrier entry => barrier_leg (hi (enclose bits entry)) first last w
    | Across hollow exit => well_leg hollow (lo (enclose bits exit)) first last w
    end.

  (** The class where the legs end, with the bound there. *)
  Fixpoint travel (legs : list leg) (last : Z) (w : float) : option (Z * float) :=
    match legs with
    | [] => Some (last, w)
    | Leg first how :: rest =>
        require ((0 <? first) && (first <=? last))%Z in let? w := go how first last w in travel rest (first - 1) w
    end.

  Local Notation m := (model_of N l (PerSite mu mu_back)).
  Context {lambda : R} {p : Z -> R} (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).
  Hypothesis Hx : x < lambda.

  Lemma by_extremes_ok first last i :
    (first <= i <= last)%Z -> whenever (dominant_by_extremes first last) (fun _ => dominant m x i).
  Proof.
    intros Hi. apply (whenever_bind (fitness_over_ok Hc _ _ _ Hi)). intros r Hr.
    apply (whenever_bind (outflow_over_ok Hc _ _ _ Hi)). intros outflow Houtflow.
    generalize (product_over_ok Hc (first - 1)%Z last (i - 1)%Z ltac:(lia)).
    generalize (product_over_ok Hc (first - 1)%Z last i ltac:(lia)). destruct product_over as [B|]; [|easy].
    cbn [bind whenever]. intros HB HB'. set (D := add bits _ outflow).
    assert (HD : diagonal m x i ∈ D) by (apply add_ok; auto with enclosure).
    apply whenever_require. intros [?%(nonneg_ok HD) H']%andb_prop. split; [easy|]. apply Rge_le, Rminus_ge, Rle_ge.
    revert H'. apply nonneg_ok. unfold bond. auto with enclosure.
  Qed.

  Lemma by_expansion_ok first last i :
    (first <= i <= last)%Z -> whenever (dominant_by_expansion first last) (fun _ => dominant m x i).
  Proof.
    intros Hi. destruct (place_on_line ((first + last) / 2) (last - (first + last) / 2) i) as [Ht HI%line_ok];
      [Z.div_mod_to_equations; lia|].
    eapply whenever_bind; [apply (diagonal_along_ok bits N 3 _ _ _ mu mu_back Ht HI Hi); now rewrite !Z.mod_1_r|].
    intros D HD. apply whenever_require. intros [?%(nonneg_ok (range_ok bits Ht HD)) H']%andb_prop.
    split; [easy|]. apply Rge_le, Rminus_ge, Rle_ge. revert H'.
    apply nonneg_ok, (range_ok bits Ht), less_ok; [now apply product_ok|]. apply scaled_ok; [apply integer_ok|].
    replace (bond m i) with (bond m (i + 0)) by now rewrite Z.add_0_r.
    apply added_ok; apply (bond_along_ok bits N 3 _ mu mu_back Ht HI).
  Qed.

  Lemma all_dominant_ok i depth : forall first last,
    (first <= i <= last)%Z -> whenever (all_dominant depth first last) (fun _ => dominant m x i).
  Proof.
    induction depth as [|depth IH]; intros first last Hi; cbn [all_dominant];
      generalize (by_extremes_ok _ _ _ Hi), (by_expansion_ok _ _ _ Hi);
      (destruct dominant_by_extremes; [easy|]); (destruct dominant_by_expansion; [easy|]); [easy|].
    intros _ _. apply whenever_require. intros _. destruct (Z_le_gt_dec i ((first + last) / 2)).
    - destruct (all_dominant depth _ last); [apply IH; lia | easy].
    - eapply whenever_bind; [apply IH; lia|]. intros ? ?. now destruct all_dominant.
  Qed.

  Section OneLeg.
    Variables (first last : Z) (w : float).
    Hypothesis Hfirst : (0 < first <= last)%Z.
    Hypothesis Hlast : (last <= N)%Z.
    Hypothesis Hw : backflow m p last <= w.

    Let arrives (result : option float) := whenever result (fun after => backflow m p (first - 1) <= after).
    Let Hbond i : whenever (product_over c i i) (inside (bond m i)) :=
      product_over_ok Hc i i i (conj (Z.le_refl i) (Z.le_refl i)).

    Lemma dominant_leg_ok exit : arrives (dominant_leg exit first last w).
    Proof.
      apply (whenever_bind (Hbond _)). intros B HB. apply (whenever_bind (Hbond _)). intros B' HB'.
      apply whenever_require. intros entry%orb_prop.
      apply whenever_require. intros [pos%(nonneg_ok (point_ok exit)) large]%andb_prop.
      apply (@nonneg_ok (exit * exit - bond m (first - 1))) in large; [|auto with enclosure].
      generalize (fun i => all_dominant_ok i (Z.to_nat (Z.log2_up N + 1)) first last).
      destruct all_dominant; [cbn [bind whenever]; intros H | easy].
      eapply Rle_trans; [apply (dominance Hm He x first last (Rlt_le _ _ Hx) Hfirst Hlast H)|].
      - apply Rle_trans with (1 := Hw). destruct entry as [small%(nonneg_ok (opp_ok _ _ (point_ok w))) | small].
        + generalize (sqrt_pos (bond m last)). lra.
        + apply (@nonneg_ok (bond m last - w * w)) in small; [|auto with enclosure].
          apply Rle_trans with (1 := Rle_abs w). rewrite <- sqrt_Rsqr_abs. apply sqrt_le_1_alt. unfold Rsqr. lra.
      - rewrite <- (sqrt_square exit pos). apply sqrt_le_1_alt. lra.
    Qed.

    Lemma one_period_ok start period n (entry : float) :
      repeats (fitness m) start period -> (start <= first)%Z -> (0 <= period * n)%Z ->
      (first - 1 <= last - period * (n + 1))%Z -> backflow m p (last - period * n) <= entry ->
      whenever (one_period period first last entry) (fun after => backflow m p (last - period * (n + 1)) <= after).
    Proof.
      intros [Hq repeats] Hstart Hn fits Hentry. unfold one_period.
      generalize (outflow_over_ok Hc first last), (product_over_ok Hc (first - 1)%Z (last - 1)%Z).
      destruct outflow_over as [outflow|], product_over as [B|]; try easy. cbn [bind]. intros Houtflow HB.
      replace (last - period * (n + 1))%Z with (last - period + 1 - 1 - period * n)%Z by ring.
      apply (descend_ok (fun k (v : float) => backflow m p (k - period * n) <= v)); [lia | easy|]. intros k v Hk IH.
      replace (k - 1 - period * n)%Z with (k - period * n - 1)%Z by ring. set (i := (k - period * n)%Z) in *.
      apply (whenever_bind (fitness_over_ok Hc k k k ltac:(lia))). intros r Hr.
      rewrite (repeats k i) in Hr; [|lia | lia | rewrite <- (Z_mod_plus_full i n); f_equal; lia].
      specialize (Houtflow i ltac:(lia)). specialize (HB (i - 1)%Z ltac:(lia)). cbn [whenever] in Houtflow, HB.
      eapply whenever_bind.
      { apply (div_positive_ok bits HB (y := diagonal m x i - v)). unfold diagonal. auto with enclosure. }
      intros W (pos & _ & HW). apply Rle_trans with (2 := HW), (backflow_below Hm He); [simpl; lia | apply Rle_refl|].
      unfold pivot, diagonal in *. lra.
    Qed.

    Lemma barrier_leg_ok entry : arrives (barrier_leg entry first last w).
    Proof.
      apply (whenever_bind (cycle_ok Hc)). intros [start period] Hr. pose proof (proj1 Hr) as Hq.
      apply whenever_require. intros [Hstart%Z.leb_le [count E]%Z.eqb_eq%Z.mod_divide]%andb_prop; [|lia].
      cbv zeta. destruct (max_up_ge w entry) as [Hentry _]. set (v := max_up w entry) in *.
      generalize (fun n => one_period_ok start period n v Hr Hstart).
      destruct one_period as [after|]; [cbn [bind whenever]; intros H | easy].
      apply whenever_require. intros again%at_most_le. replace (first - 1)%Z with (last - period * count)%Z by lia.
      apply (upward (fun n => backflow m p (last - period * n) <= v) 0 count); [| | clear - E Hq Hfirst; nia].
      - rewrite Z.mul_0_r, Z.sub_0_r. lra.
      - intros n Hn IH. apply Rle_trans with (2 := again), H; [clear - Hq Hn; nia | clear - Hq Hn E; nia | easy].
    Qed.

    Lemma well_leg_ok hollow exit : arrives (well_leg hollow exit first last w).
    Proof.
      apply whenever_require. intros [E%Z.eqb_eq E'%Z.eqb_eq]%andb_prop. apply (whenever_bind (Hbond _)). intros B HB.
      apply (whenever_bind (div_positive_ok bits HB (point_ok exit))). intros needed (pos & _ & Hneeded).
      apply (div_le _ _ _ pos) in Hneeded.
      generalize (refutes_ok bits N l mu mu_back c true x hollow Hc Hm He (hi needed) w). rewrite <- E, <- E'.
      destruct refutes; [cbn [bind whenever]; intros H | easy].
      destruct (Rle_dec (pivot m lambda p first) (hi needed)) as [? | large%Rnot_le_lt]; [exfalso; apply H; lra|].
      destruct (shares Hm He (first - 1)) as (_ & Hpivot & product); [simpl; lia|]. rewrite Z.sub_add in *.
      apply Rmult_le_reg_r with (1 := Hpivot). generalize (Rmult_lt_compat_r _ _ _ pos large). lra.
    Qed.

    Lemma go_ok how : arrives (go how first last w).
    Proof.
      destruct how; [|apply dominant_leg_ok | apply barrier_leg_ok | apply well_leg_ok].
      apply (descend_ok (fun i (v : float) => backflow m p i <= v)); [lia | easy|]. intros i v Hi IH.
      apply (leap_ok bits c x Hc Hm He (Rlt_le _ _ Hx)); [lia | simpl; lia | exact IH].
    Qed.
  End OneLeg.

  Lemma travel_ok legs : forall last (w : float),
    (0 <= last <= N)%Z -> backflow m p last <= w ->
    whenever (travel legs last w) (fun '(k, v) => (0 <= k <= N)%Z /\ backflow m p k <= real v).
  Proof.
    induction legs as [|[first how] legs IH]; intros last w Hlast Hw; [easy|].
    apply whenever_require. intros [?%Z.ltb_lt ?%Z.leb_le]%andb_prop.
    eapply whenever_bind; [apply go_ok; (easy || lia)|]. intros v. apply IH. lia.
  Qed.
End Legs.
