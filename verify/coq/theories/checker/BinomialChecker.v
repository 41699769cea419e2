(** The checker for a constant tail above the error threshold, and its soundness.

    The tail's fitness is first taken from every class, so that a difference like 2^-N keeps its digits. *)

From CrowKimura Require Export Tails.
From CrowKimura Require Import Existence Transfer Zeros.

Notation Accepted := Checker.Accepted (only parsing).

(** With [OnTail] the tail starts at the plan's twist, and frequencies are known up to its window's last class. *)
Inductive attempt := OnTail (w : plan) | InWindow (w : plan).

Definition exceeds_by (shift : number) (values lower : list number) : bool :=
  let (a, b) := (table exact values, table exact lower) in
  (entries values =? entries lower)%Z &&
  every (fun i => relates Equal (BigQ.compare (b i) (exactly Sub (a i) (exact shift)))) 0 (entries values - 1).

Lemma exceeds_by_ok shift values lower :
  exceeds_by shift values lower = true ->
  entries lower = entries values /\
  forall i, (0 <= i < entries values)%Z -> entry lower i = entry values i - value shift.
Proof.
  intros [E%Z.eqb_eq H]%andb_prop. split; [easy|]. intros i Hi. generalize (every_ok H i ltac:(lia)).
  rewrite compare_ok, exactly_ok, !table_ok, !exact_ok. unfold order, entry. cbn [operate].
  repeat destruct Rlt_dec; (easy || lra).
Qed.

(** The landscape less the shift. [head] and [period] say what it should be, if it is periodic. *)
Definition lowered (l : landscape) (shift : number) (head period : list number) : option landscape :=
  if holds Equal shift 0 then Some l else
  match l with
  | Periodic h q =>
      require (0 <? entries q)%Z && exceeds_by shift h head && exceeds_by shift q period in Some (Periodic head period)
  | _ => None
  end.

Lemma lowered_ok N l shift head period :
  whenever (lowered l shift head period) (fun l' =>
    forall i, (0 <= i)%Z -> fitness_of N l' i = fitness_of N l i - value shift).
Proof.
  unfold lowered. destruct holds eqn:E; [apply holds_ok in E; intros i _; rewrite E, value_0; ring|].
  destruct l as [h q | |]; try easy. apply whenever_require.
  intros [[Hq%Z.ltb_lt [Eh Hhead]%exceeds_by_ok]%andb_prop [Eq Hperiod]%exceeds_by_ok]%andb_prop i Hi.
  cbn [fitness_of]. rewrite Eh, Eq. case Z.ltb_spec; intros; [now apply Hhead | now apply Hperiod, Z.mod_pos_bound].
Qed.

Lemma greatest_lowered r r' shift n :
  (forall i, (0 <= i)%Z -> r' i = r i - shift) -> greatest r' n = greatest r n - shift.
Proof.
  intros H. induction n as [|n IH]; cbn [greatest]; rewrite H by lia; [easy|]. rewrite IH. unfold Rmax.
  repeat destruct Rle_dec; lra.
Qed.

Section Lowered.
  Variables (N : Z) (l : landscape) (mu mu_back low high : number) (claims : list frequency) (extras : list summary).
  Local Notation rates := (PerSite mu mu_back).

  Definition on_tail (w : plan) bits c : verdict :=
    let '(n, Low, High) := (twist w, approximate bits low, approximate bits high) in
    unless ((0 <? n) && (n <=? N))%Z answer BadWindow;
    unless match fitness_over c n N with Some r => at_most zero (lo r) && at_most (hi r) zero | None => false end
    answer BadLandscape;
    match neutral_mass bits N mu mu_back c n with
    | None => BadRates
    | Some neutral =>
        unless is_floor bits N c n neutral (hi Low) answer LowerBoundFails;
        unless is_ceiling bits N c n neutral (lo High) answer UpperBoundFails;
        let X := Interval (lo Low) (hi High) in
        settle N (fittest w) bits c X (fun _ => tail_distribution bits N c n neutral (window_last w) X) claims extras
    end.

  Definition make (a : attempt) : verdict :=
    let bits := BigZ.of_Z (precision match a with OnTail w | InWindow w => w end) in
    let c := with_exact_zeros bits N l (chain_of bits N l rates) in
    match a with OnTail w => on_tail w bits c | InWindow w => follow N l w bits c low high claims extras end.

  Local Notation m := (model_of N l rates).
  Context {lambda : R} {p : Z -> R} (Hrates : is_irreducible N rates = true) (He : equilibrium m lambda p).

  Lemma make_ok a : make a = Accepted -> within low high lambda /\ frequencies p claims /\ summaries m lambda p extras.
  Proof.
    unfold make. set (bits := BigZ.of_Z _).
    generalize (with_exact_zeros_ok bits N l (m := m) eq_refl (chain_of_ok bits N l rates)).
    generalize (with_exact_zeros bits N l (chain_of bits N l rates)).
    clearbody bits. intros c Hc. destruct a as [w | w]; [|now apply follow_ok; [..| apply is_irreducible_ok |]].
    apply andb_prop in Hrates as [_ [Hmu%holds_ok Hback%holds_ok]%andb_prop]. rewrite value_0 in Hmu, Hback.
    unfold on_tail. destruct andb eqn:Hn; [|easy]. rewrite andb_true_iff, Z.ltb_lt, Z.leb_le in Hn.
    generalize (fitness_over_ok Hc (twist w) N). destruct fitness_over as [r|]; [intros Hr | easy].
    destruct andb eqn:E; [apply andb_prop in E as [?%at_most_le ?%at_most_le] | easy].
    assert (Hzero : forall i, (twist w <= i <= N)%Z -> fitness m i = 0)
      by (intros i []%Hr; rewrite zero_real in *; lra).
    generalize (neutral_mass_ok bits N mu mu_back c _ Hc Hmu Hback Hn).
    destruct neutral_mass as [neutral|]; [intros Hneutral | easy].
    generalize (is_floor_ok bits N mu mu_back c _ neutral Hc Hmu Hback He Hn Hzero Hneutral
        (hi (approximate bits low))).
    destruct is_floor; [cbn [whenever]; intros ? | easy].
    generalize (is_ceiling_ok bits N mu mu_back c _ neutral Hc Hmu Hback He Hn Hzero Hneutral
        (lo (approximate bits high))).
    destruct is_ceiling; [cbn [whenever]; intros ? | easy].
    destruct (approximate_ok bits low), (approximate_ok bits high). set (X := Interval _ _).
    assert (HX : lambda ∈ X) by (split; cbn [X lo hi]; lra). intros settled. split; [split; lra|]. revert settled.
    apply (settle_ok N _ _ _ (m := m) eq_refl Hc He _ _ _ _ HX).
    now apply (tail_distribution_ok bits N mu mu_back c _ neutral Hc Hmu Hback He Hn Hzero Hneutral).
  Qed.
End Lowered.

(** The bracket [low, high] is for the mean fitness less the shift. *)
Definition check N l mu mu_back (lower upper : number) claims extras (shift : number) (head period : list number)
    (bits : Z) (low high : number) (attempts : list attempt) : verdict :=
  let near := approximate (BigZ.of_Z bits) in
  let raised x := add (BigZ.of_Z bits) (near x) (near shift) in
  unless is_irreducible N (PerSite mu mu_back) answer BadRates;
  unless at_most (hi (near lower)) (lo (raised low)) && at_most (hi (raised high)) (lo (near upper))
  answer ClaimNarrowerThanBracket;
  match lowered l shift head period with
  | Some l' => in_turn (make N l' mu mu_back low high claims extras) attempts
  | None => BadLandscape
  end.

Theorem check_sound N l mu mu_back lower upper claims extras shift head period bits low high attempts :
  check N l mu mu_back lower upper claims extras shift head period bits low high attempts = Accepted ->
  certified (model_of N l (PerSite mu mu_back)) lower upper claims extras.
Proof.
  unfold check. destruct is_irreducible eqn:Hrates; [|easy].
  destruct andb eqn:B; [apply andb_prop in B as [?%at_most_le ?%at_most_le] | easy].
  generalize (lowered_ok N l shift head period). destruct lowered as [l'|]; [cbn [whenever]; intros same | easy].
  intros [a accepted]%in_turn_ok. split; [now apply equilibrium_exists, is_irreducible_ok|]. intros lambda p He.
  apply (transfer (model_of N l' (PerSite mu mu_back)) (value shift)) in He; [|easy | now split; [apply same|]].
  destruct (make_ok _ _ _ _ _ _ _ _ Hrates He _ accepted) as ([] & ? & rest). split; [|split; [easy|]].
  - pose proof (approximate_ok (BigZ.of_Z bits)) as near. destruct (near lower), (near upper).
    destruct (add_ok (BigZ.of_Z bits) _ _ _ _ (near low) (near shift)).
    destruct (add_ok (BigZ.of_Z bits) _ _ _ _ (near high) (near shift)). split; lra.
  - intros q x y Hq%rest. destruct q; [exact Hq | exact Hq|]. revert Hq. unfold within. simpl.
    rewrite (greatest_lowered _ _ _ _ same). lra.
Qed.
