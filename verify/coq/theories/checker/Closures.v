(** What the classes above the window's edge can contribute: a floor on the drain and a ceiling on the mass there. *)

From CrowKimura Require Export Chains.

Inductive closure :=
  | Swept  (* none: the elimination starts at class N *)
  | Level
  | Dominance (stretches : list (Z * Z))  (* around other peaks, to be crossed one class at a time *)
  | Repeating (floor : number) (pivots : list number).  (* the pivot of class i is entry i mod the period *)

Record outside := { least_drain : float; most_mass : option float }.

Section Closures.
  Variables (bits : bigZ) (c : chain) (x : float).
  Local Notation N := (last_class c).

  Definition level_closure edge :=
    let? r := fitness_over c (edge + 1) N in
    let margin := sub bits (point x) r in
    require is_nonneg (lo margin) in
    Some {| least_drain := zero; most_mass := let? M := div_positive bits (forward_at c edge) margin in Some (hi M) |}.

  (** Given w, at least the flow back into class [last], a bound on the flow back into class [first - 1]. On a block,
      a bound that one step reproduces holds at every class, and half the diagonal is the best one to try. *)
  Definition leap first last (w : float) :=
    let? r := fitness_over c first last in
    let? outflow := outflow_over c first last in
    let? product := product_over c (first - 1) (last - 1) in
    let diagonal := add bits (sub bits (point x) r) outflow in
    let before := if (first =? last)%Z then w else max_up w (half (lo diagonal)) in
    let? after := div_positive bits (point (hi product)) (point (lo (sub bits diagonal (point before)))) in
    require (first =? last)%Z || at_most (hi after) before in Some (hi after).

  Definition may_leap (stretches : list (Z * Z)) first last :=
    ((first =? last) || forallb (fun '(a, b) => (last <? a) || (b <? first)) stretches)%Z.

  Fixpoint cross stretches (depth : nat) (first last : Z) (w : float) :=
    match (require may_leap stretches first last in leap first last w), depth with
    | Some after, _ => Some after
    | None, O => None
    | None, S depth =>
        let middle := ((first + last) / 2)%Z in
        require (first <? last)%Z in
        let? w := cross stretches depth (middle + 1) last w in cross stretches depth first middle w
    end.

  Definition from_backflow edge w mass :=
    {| least_drain := lo (sub bits (forward_at c edge) (point w)); most_mass := mass |}.

  Definition dominance_closure stretches edge :=
    let? w := cross stretches (Z.to_nat (Z.log2_up N)) (edge + 1) N zero in Some (from_backflow edge w None).

  Definition periodic_closure floor pivots edge :=
    let? (start, period) := cycle c in
    let? E := exchange_over c (-1) N in  (* the witness's pivots are made for the least exchange on this range *)
    let? D := imbalance_over c edge N in
    let pivot := table (fun n => lo (enclose bits n)) pivots in
    let y i := pivot (i mod period)%Z in
    let (X, gap) := (point (lo E), half (lo (sub bits (point x) (enclose bits floor)))) in
    let row i :=
      let? r := fitness_over c i i in
      let? coupled := div_positive bits (mul bits X X) (mul bits (integer 4) (point (y (i + 1)%Z))) in
      let needed := add bits (add bits (point (y i)) (point gap)) coupled in
      require is_pos (y i) && at_most (hi needed) (lo (add bits (sub bits (point x) r) (add bits X D))) in
      Some tt in
    require (start <=? edge + 1)%Z && every (fun i => if row i then true else false) (edge + 1) (edge + period) in
    let? K := div_positive bits (point (hi E)) (point gap) in
    let product := mul bits (forward_at c edge) (backward_at c (edge + 1)) in
    let? w := div_positive bits (point (hi product)) (point (y (edge + 1)%Z)) in
    Some (from_backflow edge (hi w) (Some (hi (add bits (mul bits (integer 2) (mul bits K K)) (integer 1))))).

  Definition close (kind : closure) edge : option outside :=
    if (edge =? N)%Z then Some {| least_drain := zero; most_mass := Some zero |} else
    match kind with
    | Swept => None
    | Level => level_closure edge
    | Dominance stretches => dominance_closure stretches edge
    | Repeating floor pivots => periodic_closure floor pivots edge
    end.

  Context {m : model} {lambda : R} {p : Z -> R}.
  Context (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p) (Hx : x <= lambda).

  Definition closes edge (o : outside) :=
    least_drain o <= drain m p edge /\ whenever (most_mass o) (fun M => beyond m p edge <= M).

  Let backflow i := forward m i - drain m p i.
  Let Hforward := forward_at_ok Hc.
  Let Hbackward := backward_at_ok Hc.

  Lemma level_closure_ok edge : (0 <= edge < size m)%Z -> whenever (level_closure edge) (closes edge).
  Proof.
    intros Hedge. unfold level_closure. rewrite (last_class_ok Hc).
    generalize (fitness_over_ok Hc (edge + 1)%Z (size m)). destruct fitness_over as [r|]; [|easy].
    cbn [bind whenever]. set (margin := sub bits (point x) r). intros Hr. case is_nonneg_spec; [intros Hmargin | easy].
    assert (H : forall j, (edge < j <= size m)%Z -> x - fitness m j ∈ margin).
    { intros j Hj. apply sub_ok; [apply point_ok | apply Hr; lia]. }
    destruct (level Hm He edge (lo margin) (hi margin + lambda - x)) as [floor _];
      [lia | intros j []%H; lra |].
    pose proof (beyond_nonneg He edge ltac:(lia)). split; cbn [least_drain most_mass]; [rewrite zero_real; nra|].
    assert (least : lo margin ∈ margin) by (destruct (H (size m)); [lia | split; lra]).
    apply (whenever_bind (div_positive_ok bits (Hforward edge) least)). intros M (pos & _ & HM).
    apply Rle_trans with (2 := HM), le_div; [easy|]. generalize (drain_le Hm He edge ltac:(lia)). lra.
  Qed.

  Lemma leap_ok first last (w : float) :
    (0 < first <= last)%Z -> (last <= size m)%Z -> backflow last <= w ->
    whenever (leap first last w) (fun after => backflow (first - 1) <= after).
  Proof.
    intros Hfirst Hlast Hw. unfold leap.
    generalize (fitness_over_ok Hc first last), (outflow_over_ok Hc first last),
               (product_over_ok Hc (first - 1)%Z (last - 1)%Z).
    destruct fitness_over as [r|], outflow_over as [outflow|], product_over as [product|]; try easy.
    cbn [bind whenever]. intros Hr Houtflow Hproduct. set (before := if (first =? last)%Z then w else _).
    assert (Hbefore : w <= before) by (unfold before; destruct Z.eqb; [lra | apply max_up_ge]).
    apply (whenever_bind (div_positive_ok bits (point_ok _) (point_ok _))). intros after (pos & _ & Hafter).
    assert (step : forall i, (first <= i <= last)%Z -> backflow i <= before -> backflow (i - 1) <= hi after).
    { intros i Hi Hb. apply Rle_trans with (2 := Hafter), (backflow_step Hm He); [lia | | split; [easy|]].
      - generalize (Hproduct (i - 1)%Z ltac:(lia)). rewrite Z.sub_add. now intros [].
      - apply Rle_trans with (x - fitness m i + (forward m i + backward m i) - before).
        + apply sub_ok; auto with enclosure.
        + unfold surplus, backflow in *. lra. }
    apply whenever_require. intros H. apply step; [lia|].
    apply orb_prop in H as [->%Z.eqb_eq | H%at_most_le]; [lra|].
    apply (downward (fun i => backflow i <= before) first last); [lra | | lia].
    intros i Hi IH. rewrite <- (Z.add_simpl_r i 1). apply Rle_trans with (2 := H), step; [lia | easy].
  Qed.

  Lemma cross_ok stretches depth : forall first last (w : float),
    (0 < first <= last)%Z -> (last <= size m)%Z -> backflow last <= w ->
    whenever (cross stretches depth first last w) (fun after => backflow (first - 1) <= after).
  Proof.
    induction depth as [|depth IH]; intros first last w Hfirst Hlast Hw; cbn [cross];
      generalize (whenever_require (may_leap stretches first last) _ _ (fun _ => leap_ok _ _ _ Hfirst Hlast Hw));
      destruct (require may_leap stretches first last in leap first last w); try easy.
    intros _. apply whenever_require. intros ?%Z.ltb_lt.
    assert (first <= (first + last) / 2 < last)%Z by (Z.div_mod_to_equations; lia).
    eapply whenever_bind; [apply IH; (lia || easy)|]. cbv beta. rewrite Z.add_simpl_r. intros. apply IH; (lia || easy).
  Qed.

  Lemma from_backflow_ok edge (w : float) mass :
    backflow edge <= w -> whenever mass (fun M : float => beyond m p edge <= M) ->
    closes edge (from_backflow edge w mass).
  Proof.
    unfold backflow. split; [|easy]. apply Rle_trans with (forward m edge - w); [|lra].
    apply sub_ok; auto with enclosure.
  Qed.

  Lemma dominance_closure_ok stretches edge :
    (0 <= edge < size m)%Z -> whenever (dominance_closure stretches edge) (closes edge).
  Proof.
    intros Hedge. unfold dominance_closure. rewrite (last_class_ok Hc). eapply whenever_bind.
    - apply cross_ok; try lia. unfold backflow. rewrite (drain_last Hm), (forward_last Hm), zero_real. lra.
    - cbv beta. rewrite Z.add_simpl_r. intros w Hw. now apply from_backflow_ok.
  Qed.

  Lemma periodic_closure_ok floor pivots edge :
    (0 <= edge < size m)%Z -> whenever (periodic_closure floor pivots edge) (closes edge).
  Proof.
    intros Hedge. unfold periodic_closure. rewrite (last_class_ok Hc).
    apply (whenever_bind (cycle_ok Hc)). intros [start period] [Hq Hperiod].
    generalize (imbalance_over_ok Hc edge (size m)), (exchange_over_ok Hc (-1)%Z (size m)).
    destruct exchange_over as [Ex|], imbalance_over as [D|]; try easy.
    cbn [bind whenever]. intros HD Hexchange. set (pivot := table _ pivots). set (gap := half _).
    set (y i := real (pivot (i mod period)%Z)). set (X := lo Ex).
    apply whenever_require. intros [Hstart%Z.leb_le rows]%andb_prop.
    apply (whenever_bind (div_positive_ok bits (point_ok _) (point_ok _))). intros K [Hgap HK].
    apply (whenever_bind (div_positive_ok bits (point_ok _) (point_ok _))). intros w (pos & _ & Hw).
    assert (HX : forall i, (edge <= i <= size m)%Z -> X <= exchange m i <= hi Ex).
    { intros i Hi. apply Hexchange. lia. }
    assert (Hy : forall i, (edge < i <= size m)%Z -> 0 < y i /\ 0 < y (i + 1)%Z /\
              y i + gap + X * X / (4 * y (i + 1)%Z) <= lambda - fitness m i + (X + imbalance m i)).
    { intros i Hi. destruct (counterpart period (edge + 1) i) as (j & ? & ? & same); try lia.
      generalize (every_ok rows j ltac:(lia)), (fitness_over_ok Hc j j j ltac:(lia)). cbv beta.
      rewrite (Hperiod j i), (Zplus_mod j), same, <- Zplus_mod by lia. destruct fitness_over as [r|]; [|easy].
      cbn [bind whenever]. set (numerator := mul bits (point X) _). set (denominator := mul bits (integer 4) _).
      generalize (@div_positive_ok bits (X * X) (4 * y (i + 1)%Z) numerator denominator
                    (mul_ok _ _ _ _ _ (point_ok _) (point_ok _)) (mul_ok _ _ _ _ _ (integer_ok 4) (point_ok _))).
      destruct div_positive as [coupled|]; [|easy]. cbn [bind whenever]. intros [? Hcoupled].
      case is_pos_spec; [intros ? | easy]. destruct at_most eqn:E; [apply at_most_le in E | easy]. intros _ Hr.
      repeat split; [easy | lra |]. specialize (HD i ltac:(lia)).
      apply Rle_trans with (x - fitness m i + (X + imbalance m i)); [|lra].
      eapply Rle_trans; [|eapply Rle_trans; [exact E|]]; apply add_ok; unfold y; auto with enclosure. }
    apply from_backflow_ok.
    - apply Rle_trans with (2 := Hw). unfold backflow. rewrite <- (Z.add_simpl_r edge 1) at 1 2.
      apply (backflow_step Hm He); [lia | rewrite Z.add_simpl_r; now apply mul_ok |].
      split; [easy | exact (symmetric_pivot Hm He edge y gap X _ Hedge Hgap HX Hy)].
    - eapply Rle_trans; [exact (symmetric_mass Hm He edge y gap X _ Hedge Hgap HX Hy)|].
      apply add_ok; auto with enclosure.
  Qed.

  Lemma close_ok kind edge : (0 <= edge <= size m)%Z -> whenever (close kind edge) (closes edge).
  Proof.
    intros Hedge. unfold close. rewrite (last_class_ok Hc). case Z.eqb_spec; [intros -> | intros ?].
    - split; cbn [least_drain most_mass whenever]; rewrite ?(drain_last Hm), ?beyond_last, zero_real; lra.
    - destruct kind; [easy | apply level_closure_ok | apply dominance_closure_ok | apply periodic_closure_ok]; lia.
  Qed.
End Closures.
