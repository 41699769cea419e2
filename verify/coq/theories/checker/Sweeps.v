(** Elimination from the window's edge down to the twist class, in rounded arithmetic. *)

From CrowKimura Require Export Closures.

(** What is known at class i when the mean fitness is enclosed from both sides. *)
Record profile := {
  drain_in : interval;
  mass_in : interval;
  fitness_in : interval;  (* of the classes above i *)
  ratios : list interval  (* p_(i+1) / p_i, p_(i+2) / p_(i+1), ... *)
}.

Fixpoint encloses (g : Z -> R) (i : Z) (l : list interval) : Prop :=
  match l with [] => True | X :: rest => g i ∈ X /\ encloses g (i + 1) rest end.

Lemma encloses_lookup g l : forall i k, (i <= k)%Z -> encloses g i l -> whenever (lookup l (k - i)) (inside (g k)).
Proof.
  intros i k. rewrite lookup_ok. revert i. induction l as [|X l IH]; intros i Hk H; [now destruct Z.to_nat|].
  destruct (Z.eq_dec k i) as [-> | ?]; [rewrite Z.sub_diag; apply H|].
  replace (Z.to_nat (k - i)) with (S (Z.to_nat (k - (i + 1)))) by lia. apply IH; [lia | apply H].
Qed.

Section Sweeps.
  Variables (bits : bigZ) (c : chain).

  (** The drain of the class below, if the surplus is s. It rises with s. *)
  Definition drain_at (f b : interval) (s : float) := div_positive bits (mul bits f (point s)) (add bits b (point s)).

  Definition surplus_in (X r D : interval) := add bits (sub bits X r) D.

  (** If x is at most the mean fitness, then a lower bound on one drain gives a lower bound on the next. *)
  Definition lower_step (x : float) i (least : float) :=
    let? r := fitness_over c i i in
    let s := add_down bits (add_down bits x (negate (hi r))) least in
    let? D := drain_at (forward_at c (i - 1)) (backward_at c i) s in Some (lo D).

  (** Likewise for upper bounds, if x is at least the mean fitness. None shows that it is not: a pivot is negative. *)
  Definition upper_step (x : float) i (most : float) :=
    let (f, b) := (forward_at c (i - 1), backward_at c i) in
    match fitness_over c i i with
    | None => Some (hi f)
    | Some r =>
        let s := add_up bits (add_up bits x (negate (lo r))) most in
        match drain_at f b s with
        | Some D => Some (hi D)
        | None => require is_pos (add_up bits (hi b) s) in Some (hi f)
        end
    end.

  Definition lower_drain x kind twist edge :=
    let? o := close bits c x kind edge in descend (lower_step x) (twist + 1) edge (least_drain o).

  Definition upper_drain x twist edge := descend (upper_step x) (twist + 1) edge (hi (forward_at c edge)).

  (** Where the fitness above a class is nearly constant, its drain pins the mass, however far that mass extends. *)
  Definition tighten (X r D M : interval) :=
    let margin := sub bits X r in
    if is_pos (lo margin) then let Q := over bits D margin in Interval (larger (lo M) (lo Q)) (smaller (hi M) (hi Q))
    else M.

  Definition profile_step (X : interval) i (above : profile) :=
    let (f, b) := (forward_at c (i - 1), backward_at c i) in
    let? r := fitness_over c i i in
    let s := surplus_in X r (drain_in above) in
    let? least := drain_at f b (lo s) in
    let? most := drain_at f b (hi s) in
    let? ratio := div_positive bits f (add bits b s) in
    let (D, r) := (Interval (lo least) (hi most), hull r (fitness_in above)) in
    let M := mul bits ratio (add bits (point one) (mass_in above)) in
    Some {| drain_in := D; mass_in := tighten X r D M; fitness_in := r; ratios := ratio :: ratios above |}.

  Definition profile_at X kind twist edge :=
    let? o := close bits c (lo X) kind edge in
    let? M := most_mass o in
    let? r := fitness_over c edge (last_class c) in
    descend (profile_step X) (twist + 1) edge
      {| drain_in := Interval (least_drain o) (hi (forward_at c edge)); mass_in := Interval zero M;
         fitness_in := r; ratios := [] |}.

  (** The frequencies from one class onwards, given its own and the ratios. *)
  Fixpoint products (P : interval) (ratios : list interval) : list interval :=
    P :: match ratios with [] => [] | ratio :: rest => products (mul bits P ratio) rest end.

  Context {m : model} {lambda : R} {p : Z -> R}.
  Context (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).

  Let Hforward := forward_at_ok Hc.
  Let Hbackward := backward_at_ok Hc.
  Let Hfitness i := fitness_over_ok Hc i i i (conj (Z.le_refl i) (Z.le_refl i)).

  Lemma drain_at_ok i (s : float) :
    (0 < i <= size m)%Z ->
    whenever (drain_at (forward_at c (i - 1)) (backward_at c i) s) (fun D =>
      (s <= surplus m lambda p i -> lo D <= drain m p (i - 1)) /\
      (surplus m lambda p i <= s -> drain m p (i - 1) <= hi D)).
  Proof.
    intros Hi. destruct (eliminate Hm He i Hi) as (pos & _ & -> & _).
    pose proof (forward_pos Hm (i - 1) ltac:(lia)). pose proof (backward_pos Hm i Hi).
    eapply whenever_weaken; [apply div_positive_ok; [apply mul_ok | apply add_ok]; auto using point_ok|].
    intros D (pos' & below & above).
    split; intros; [apply Rle_trans with (1 := below) | apply Rle_trans with (2 := above)]; apply drain_monotone; lra.
  Qed.

  Lemma lower_drain_ok (x : float) kind twist edge :
    x <= lambda -> (0 <= twist <= edge)%Z -> (edge <= size m)%Z ->
    whenever (lower_drain x kind twist edge) (fun least => least <= drain m p twist).
  Proof.
    intros Hx Htwist Hedge. apply (whenever_bind (close_ok bits c x Hc Hm He Hx kind edge ltac:(lia))). intros o [Ho _].
    replace (drain m p twist) with (drain m p (twist + 1 - 1)) by now rewrite Z.add_simpl_r.
    apply (descend_ok (fun i (least : float) => least <= drain m p i)); auto; [lia|].
    intros i least Hi IH. apply (whenever_bind (Hfitness i)). intros r [_ Hr].
    apply (whenever_bind (drain_at_ok i _ ltac:(lia))). intros D [HD _]. apply HD.
    eapply Rle_trans; [apply add_down_le|]. generalize (add_down_le bits x (negate (hi r))).
    rewrite negate_real. unfold surplus. lra.
  Qed.

  Lemma upper_drain_ok (x : float) twist edge :
    lambda <= x -> (0 <= twist <= edge)%Z -> (edge <= size m)%Z ->
    match upper_drain x twist edge with Some most => drain m p twist <= most | None => False end.
  Proof.
    intros Hx Htwist Hedge.
    assert (always : forall i, (0 <= i <= size m)%Z -> drain m p i <= hi (forward_at c i)).
    { intros i Hi. apply Rle_trans with (1 := drain_le Hm He i Hi), Hforward. }
    replace (drain m p twist) with (drain m p (twist + 1 - 1)) by now rewrite Z.add_simpl_r.
    apply (descend_spec (fun i (most : float) => drain m p i <= most)); [lia | apply always; lia|].
    intros i most Hi IH. unfold upper_step. specialize (always (i - 1)%Z ltac:(lia)).
    generalize (Hfitness i). destruct fitness_over as [r|]; [intros [Hr _] | easy]. set (s := add_up bits _ most).
    assert (Hs : surplus m lambda p i <= s).
    { eapply Rle_trans; [|apply add_up_ge]. generalize (add_up_ge bits x (negate (lo r))).
      rewrite negate_real. unfold surplus. lra. }
    generalize (drain_at_ok i s ltac:(lia)). destruct drain_at; [intros [_ HD]; auto | intros _].
    case is_pos_spec; [easy|]. destruct (eliminate Hm He i ltac:(lia)) as [pos _], (Hbackward i).
    generalize (add_up_ge bits (hi (backward_at c i)) s). lra.
  Qed.

  Definition is_profile i (at_i : profile) :=
    drain m p i ∈ drain_in at_i /\
    beyond m p i ∈ mass_in at_i /\
    (forall j, (i < j <= size m)%Z -> fitness m j ∈ fitness_in at_i) /\
    encloses (fun j => p (j + 1)%Z / p j) i (ratios at_i) /\
    (i + Z.of_nat (length (ratios at_i)) <= size m)%Z.

  Lemma tighten_ok X r D M i :
    (0 <= i < size m)%Z -> lambda ∈ X -> (forall j, (i < j <= size m)%Z -> fitness m j ∈ r) ->
    drain m p i ∈ D -> beyond m p i ∈ M -> beyond m p i ∈ tighten X r D M.
  Proof.
    intros Hi HX Hr HD HM. unfold tighten. set (margin := sub bits X r). case is_pos_spec; [intros pos | easy].
    assert (H : forall j, (i < j <= size m)%Z -> lambda - fitness m j ∈ margin) by (intros; apply sub_ok; auto).
    destruct (level Hm He i _ _ ltac:(lia) H), (H (size m) ltac:(lia)).
    split; cbn [lo hi]; [apply larger_le | apply smaller_ge]; try apply HM.
    - apply Rle_trans with (drain m p i / hi margin); [apply over_ok; auto; split | apply div_le]; lra.
    - apply Rle_trans with (drain m p i / lo margin); [apply le_div | apply over_ok; auto; split]; lra.
  Qed.

  Lemma profile_step_ok X i above :
    lambda ∈ X -> (0 < i <= size m)%Z -> is_profile i above -> whenever (profile_step X i above) (is_profile (i - 1)).
  Proof.
    intros HX Hi (HD & HM & Hrest & Hratios & Hlength). apply (whenever_bind (Hfitness i)). intros r Hr.
    assert (Hs : surplus m lambda p i ∈ surplus_in X r (drain_in above)) by (apply add_ok; auto with enclosure).
    apply (whenever_bind (drain_at_ok i _ Hi)). intros least [Hleast _].
    apply (whenever_bind (drain_at_ok i _ Hi)). intros most [_ Hmost].
    apply (whenever_bind (div_positive_ok bits (Hforward (i - 1)%Z) (add_ok _ _ _ _ _ (Hbackward i) Hs))).
    destruct (eliminate Hm He i Hi) as (_ & <- & _ & mass). intros ratio [_ Hratio].
    assert (HD' : drain m p (i - 1) ∈ Interval (lo least) (hi most)) by (destruct Hs; split; auto).
    assert (Hr' : forall j, (i - 1 < j <= size m)%Z -> fitness m j ∈ hull r (fitness_in above)).
    { intros j Hj. apply hull_ok. destruct (Z.eq_dec j i) as [-> | ?]; [now left | right; apply Hrest; lia]. }
    split; [easy|]. split; [|split; [easy|]]; cbn [mass_in ratios encloses length].
    - apply tighten_ok; auto; [lia|]. rewrite mass, <- one_real. auto with enclosure.
    - rewrite Z.sub_add. split; [easy | lia].
  Qed.

  Lemma profile_at_ok X kind twist edge :
    lambda ∈ X -> (0 <= twist <= edge)%Z -> (edge <= size m)%Z ->
    whenever (profile_at X kind twist edge) (is_profile twist).
  Proof.
    intros HX Htwist Hedge. apply (whenever_bind (close_ok bits c _ Hc Hm He (proj1 HX) kind edge ltac:(lia))).
    intros o [Hdrain Hmass]. apply (whenever_bind Hmass). intros M HM. rewrite (last_class_ok Hc).
    generalize (fitness_over_ok Hc edge (size m)). destruct fitness_over as [r|]; [intros Hr | easy].
    replace (is_profile twist) with (is_profile (twist + 1 - 1)) by now rewrite Z.add_simpl_r.
    apply (descend_ok is_profile); [lia | |].
    - split; [split; [easy | apply Rle_trans with (1 := drain_le Hm He edge ltac:(lia)), Hforward]|].
      split; [split; [cbn [mass_in lo]; rewrite zero_real; apply (beyond_nonneg He); lia | easy]|].
      split; [intros; apply Hr | split; simpl]; (easy || lia).
    - intros i above Hi. apply profile_step_ok; [easy | lia].
  Qed.

  Lemma products_ok l : forall i P,
    (0 <= i)%Z -> (i + Z.of_nat (length l) <= size m)%Z -> p i ∈ P -> encloses (fun j => p (j + 1)%Z / p j) i l ->
    encloses p i (products P l).
  Proof.
    induction l as [|ratio l IH]; intros i P Hi Hl HP H; (split; [easy|]); [easy|].
    cbn [length] in Hl. apply IH; [lia | lia | | apply H]. pose proof (frequency_pos He i ltac:(lia)).
    replace (p (i + 1)%Z) with (p i * (p (i + 1)%Z / p i)) by (field; lra). apply mul_ok; [easy | apply H].
  Qed.
End Sweeps.
