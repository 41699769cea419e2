(** The checker for a mirror-symmetric model, whose plans are for the folded chain, and its soundness. *)

From CrowKimura Require Export Checker.
From CrowKimura Require Import Symmetry Existence Folding.

Notation Accepted := Checker.Accepted (only parsing).

Section Folded.
  Variables (N : Z) (w : plan) (bits : bigZ) (c : chain).

  Definition folded_chain := let last := (N / 2)%Z in {|
    last_class := last;
    fitness_over := fitness_over c;
    cycle := None;
    forward_at i := if (i =? last)%Z then integer 0 else forward_at c i;
    backward_at i := if (2 * i =? N)%Z then mul bits (integer 2) (backward_at c i) else backward_at c i;
    outflow_over := unknown;
    exchange_over := unknown;
    imbalance_over := unknown;
    product_over := unknown
  |}.

  Definition unfolded (known : spread) : spread := {|
    frequency_in i :=
      let j := Z.min i (N - i) in
      require (0 <=? j)%Z in let? P := frequency_in known j in div bits P (integer (members N j));
    moment_in k :=
      let? middle := div bits (integer N) (integer 2) in
      match k with
      | 1%positive => Some middle
      | 2%positive =>
          let? first := moment_in known 1 in let? second := moment_in known 2 in
          Some (add bits second (mul bits (integer N) (sub bits middle first)))
      | _ => None
      end
  |}.

  Definition follow_folded (low high : number) claims extras : verdict :=
    let (half, c') := ((N / 2)%Z, folded_chain) in
    unless fits_in half w answer BadWindow;
    unless pivots_below half w bits c' (hi (enclose bits low)) answer LowerBoundFails;
    unless pivots_above half w bits c' (lo (enclose bits high)) answer UpperBoundFails;
    let X := Interval (lo (enclose bits low)) (hi (enclose bits high)) in
    settle N (fittest w) bits c X (fun _ => let? known := distribution half w bits c' X in Some (unfolded known))
      claims extras.

  Context {m : model} {lambda : R} {p : Z -> R} (size_is : size m = N).
  Context (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).
  Hypothesis Hfitness : forall i, (0 <= i <= size m)%Z -> fitness m (size m - i) = fitness m i.
  Hypothesis Hrates : forall i, forward m (size m - i) = backward m i.

  Lemma folded_chain_ok : describes folded_chain (folded m).
  Proof.
    split; try easy;
      cbn [folded_chain folded last_class fitness_over forward_at backward_at size fitness forward backward];
      rewrite ?size_is; [easy | apply Hc | ..]; intros i; destruct Z.eqb; try apply Hc;
      [apply integer_ok | apply mul_ok; [apply integer_ok | apply Hc]].
  Qed.

  Lemma unfolded_ok known : is_spread (folded m) (paired (size m) p) known -> is_spread m p (unfolded known).
  Proof.
    intros [HP HM]. split; cbn [unfolded frequency_in moment_in]; rewrite <- size_is.
    - intros i. set (j := Z.min _ _). apply whenever_require. intros Hj%Z.leb_le.
      apply (whenever_bind (HP j)). intros P H. replace (p i) with (paired (size m) p j / IZR (members (size m) j));
        [exact (div_ok bits H (integer_ok _))|].
      transitivity (p j); [unfold paired, members; destruct Z.eqb; field|].
      destruct (Z.eq_dec j i) as [-> | ?]; [easy | apply (mirror_frequency Hm He Hfitness Hrates); lia].
    - intros k. apply (whenever_bind (div_ok bits (integer_ok _) (integer_ok 2))). intros middle Hmiddle.
      pose proof (size_nonneg (folded_irreducible Hm)) as Hhalf.
      pose proof (frequency_sum (folded_equilibrium Hm He Hfitness Hrates) Hhalf) as one.
      unfold moment at 1. rewrite total_sum, (folded_sum Hm He Hfitness Hrates) by apply Hm.
      change (size m / 2)%Z with (size (folded m)). set (q := paired _ p) in *. set (n := IZR (size m)) in *.
      destruct k as [|[]|]; try easy.
      + apply (whenever_bind (HM 1%positive)). intros first H1. apply (whenever_bind (HM 2%positive)). intros second H2.
        cbn [whenever]. replace (sum _ _ _) with (moment (folded m) q 2 + n * (n / 2 - moment (folded m) q 1));
          [apply add_ok, mul_ok, sub_ok; (easy || apply integer_ok)|].
        transitivity (moment (folded m) q 2 + - n * moment (folded m) q 1 + n * n / 2 * sum q 0 (size (folded m)));
          [rewrite one; field|].
        unfold moment. rewrite !total_sum, <- !sum_scal, <- !sum_plus by easy. apply sum_ext. intros i _.
        rewrite minus_IZR. fold n. simpl. field.
      + cbn [whenever]. rewrite (sum_ext _ (fun i => n / 2 * q i)), sum_scal, one, Rmult_1_r; [easy|].
        intros i _. rewrite minus_IZR. fold n. simpl. field.
  Qed.

  Lemma follow_folded_ok low high claims extras :
    follow_folded low high claims extras = Accepted ->
    within low high lambda /\ frequencies p claims /\ summaries m lambda p extras.
  Proof.
    pose proof folded_chain_ok as Hc'. pose proof (folded_irreducible Hm) as Hm'.
    pose proof (folded_equilibrium Hm He Hfitness Hrates) as He'.
    assert (half_is : size (folded m) = (N / 2)%Z) by now rewrite <- size_is.
    unfold follow_folded, fits_in. destruct andb eqn:W; [|easy]. rewrite !andb_true_iff, !Z.leb_le in W.
    destruct pivots_below eqn:L; [apply (pivots_below_ok _ _ _ _ half_is Hc' Hm' He') in L; [|lia ..] | easy].
    destruct pivots_above eqn:U; [apply (pivots_above_ok _ _ _ _ half_is Hc' Hm' He') in U; [|lia ..] | easy].
    destruct (enclose_ok bits low), (enclose_ok bits high). set (X := Interval _ _).
    assert (HX : lambda ∈ X) by (split; cbn [X lo hi]; lra). intros settled. split; [split; lra|]. revert settled.
    apply (settle_ok _ _ _ _ size_is Hc He _ _ _ _ HX).
    eapply whenever_bind; [apply (distribution_ok _ _ _ _ half_is Hc' Hm' He'); (easy || lia) | apply unfolded_ok].
  Qed.
End Folded.

Definition check N l mu mu_back (lower upper : number) claims extras (low high : number)
  (plans : list plan) : verdict :=
  unless is_irreducible N (PerSite mu mu_back) answer BadRates;
  unless holds Equal mu mu_back && is_symmetric N l answer BadLandscape;
  unless holds LessEqual lower low && holds LessEqual high upper answer ClaimNarrowerThanBracket;
  in_turn (fun w =>
    let bits := BigZ.of_Z (precision w) in
    follow_folded N w bits (chain_of bits N l (PerSite mu mu_back)) low high claims extras) plans.

Theorem check_sound N l mu mu_back lower upper claims extras low high plans :
  check N l mu mu_back lower upper claims extras low high plans = Accepted ->
  certified (model_of N l (PerSite mu mu_back)) lower upper claims extras.
Proof.
  unfold check. destruct is_irreducible eqn:Hm; [apply (is_irreducible_ok N l) in Hm | easy].
  destruct andb eqn:E; [apply andb_prop in E as [equal%holds_ok symmetric] | easy].
  destruct andb eqn:B; [apply andb_prop in B as [?%holds_ok ?%holds_ok] | easy].
  intros [w accepted]%in_turn_ok. split; [now apply equilibrium_exists|]. intros lambda p He.
  set (m := model_of N l (PerSite mu mu_back)) in *.
  assert (rates : forall i, forward m (size m - i) = backward m i) by (intros; simpl; rewrite equal, minus_IZR; lra).
  destruct (follow_folded_ok N _ _ _ (m := m) eq_refl (chain_of_ok _ _ _ _) Hm He (is_symmetric_ok N l symmetric) rates
              _ _ _ _ accepted) as [[] ?].
  split; [split; lra | easy].
Qed.
