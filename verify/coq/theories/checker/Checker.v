(** The checker for a certificate of the equilibrium at one N, and the theorem that it is sound. *)

From CrowKimura Require Export Summaries Magnitudes.
From CrowKimura Require Import Existence.

(** How to go about the proof. Nothing in a plan is trusted: a bad one can only make the check fail. *)
Record plan := Plan {
  precision : Z;
  twist : Z;
  window_first : Z;
  window_last : Z;
  left_closure : closure;
  right_closure : closure;
  fittest : Z
}.

Definition fits_in (N : Z) (w : plan) : bool :=
  ((0 <=? window_first w) && (window_first w <=? twist w) && (twist w <=? window_last w) && (window_last w <=? N))%Z.

Inductive verdict :=
  | Accepted
  | BadRates
  | BadWindow
  | BadLandscape
  | ClaimNarrowerThanBracket
  | LowerBoundFails
  | UpperBoundFails
  | NoFrequencies
  | FrequencyFails (class : Z)
  | SummaryFails (q : quantity).

(** Bounds on the frequency of a class, and on a moment of the distance. *)
Record spread := Spread { frequency_in : Z -> option interval; moment_in : positive -> option interval }.
Definition no_spread := Spread (fun _ => None) (fun _ => None).

Notation "'unless' test 'answer' v ; rest" := (if test then rest else v) (at level 200, only parsing).

Definition needs_distribution (claims : list frequency) (extras : list summary) : bool :=
  match claims, extras with [], ([] | [Summary MutationLoad _ _]) => false | _, _ => true end.

Definition is_spread m (p : Z -> R) (known : spread) :=
  (forall i, whenever (frequency_in known i) (inside (p i))) /\
  (forall n, whenever (moment_in known n) (inside (moment m p (Pos.to_nat n)))).

(** The frequencies and the summaries, once the mean fitness is known to lie in X. *)
Section Settling.
  Variables (N fittest : Z) (bits : bigZ) (c : chain).

  Definition proves_frequency (P : Z -> option interval) (claim : frequency) : bool :=
    let (i, lower, upper) := claim in
    match P i with
    | Some P =>
        (0 <=? i)%Z && (i <=? N)%Z && at_most (hi (approximate bits lower)) (lo P) &&
        at_most (smaller (hi P) one) (lo (approximate bits upper))
    | None => false
    end.

  (** For the load, one class shows that it is large enough, and all classes that it is small enough. *)
  Definition proves_summary (X : interval) (known : spread) (claim : summary) : bool :=
    let (q, lower, upper) := claim in
    let (least, most) := (hi (approximate bits lower), lo (approximate bits upper)) in
    let fits Q := match Q with Some Q => at_most least (lo Q) && at_most (hi Q) most | None => false end in
    match q with
    | MeanDistance => fits (moment_in known 1)
    | DistanceVariance =>
        fits (let? first := moment_in known 1 in let? second := moment_in known 2 in
              Some (sub bits second (square bits first)))
    | MutationLoad =>
        match fitness_over c fittest fittest with
        | Some r =>
            (0 <=? fittest)%Z && (fittest <=? N)%Z && at_most least (lo (sub bits r X)) &&
            capped c (add_down bits most (lo X)) (Z.to_nat (Z.log2_up (N + 1))) 0 N
        | None => false
        end
    end.

  (** The distribution is worked out only if a claim needs it. *)
  Definition settle X (distribution : unit -> option spread) claims extras : verdict :=
    match (if needs_distribution claims extras then distribution tt else Some no_spread) with
    | None => NoFrequencies
    | Some known =>
        match find (fun claim => negb (proves_frequency (frequency_in known) claim)) claims with
        | Some (Frequency i _ _) => FrequencyFails i
        | None =>
            match find (fun claim => negb (proves_summary X known claim)) extras with
            | Some (Summary q _ _) => SummaryFails q
            | None => Accepted
            end
        end
    end.

  Context {m : model} {lambda : R} {p : Z -> R}.
  Context (size_is : size m = N) (Hc : describes c m) (He : equilibrium m lambda p).

  Lemma proves_frequency_ok P i lower upper :
    whenever (P i) (inside (p i)) -> proves_frequency P (Frequency i lower upper) = true -> within lower upper (p i).
  Proof.
    cbn [proves_frequency]. destruct (P i) as [Q|]; [intros [] | easy]. rewrite !andb_true_iff, !Z.leb_le.
    intros [[Hi ?%at_most_le] ?%at_most_le]. destruct (approximate_ok bits lower), (approximate_ok bits upper).
    enough (p i <= smaller (hi Q) one) by (split; lra).
    apply smaller_ge; [easy|]. rewrite one_real. apply (frequency_le_1 He). now rewrite size_is.
  Qed.

  Lemma proves_summary_ok X known q lower upper :
    lambda ∈ X -> is_spread m p known -> proves_summary X known (Summary q lower upper) = true ->
    within lower upper (quantity_at m lambda p q).
  Proof.
    intros HX [_ H]. generalize (H 1%positive), (H 2%positive). cbn [proves_summary].
    change (Pos.to_nat 1) with 1%nat. change (Pos.to_nat 2) with 2%nat.
    destruct (approximate_ok bits lower), (approximate_ok bits upper), q; cbn [quantity_at].
    - destruct (moment_in known 1); [|easy]. intros [] _ [?%at_most_le ?%at_most_le]%andb_prop. split; lra.
    - destruct (moment_in known 1), (moment_in known 2); try easy. cbn [bind whenever]. intros first second.
      destruct (sub_ok bits _ _ _ _ second (square_ok bits _ _ first)).
      intros [?%at_most_le ?%at_most_le]%andb_prop. split; lra.
    - intros _ _. generalize (fitness_over_ok Hc fittest fittest fittest ltac:(lia)).
      destruct fitness_over; [intros Hr | easy]. rewrite !andb_true_iff, !Z.leb_le, size_is.
      intros [[Hi ?%at_most_le] cap]. destruct (sub_ok bits _ _ _ _ Hr HX), HX.
      generalize (greatest_ge (fitness m) (Z.to_nat N) fittest ltac:(lia)).
      generalize (greatest_le (fitness m) (Z.to_nat N) _ (fun i Hi => capped_ok c Hc _ _ _ _ cap i ltac:(lia))).
      generalize (add_down_le bits (lo (approximate bits upper)) (lo X)). split; lra.
  Qed.

  Lemma settle_ok X distribution claims extras :
    lambda ∈ X -> whenever (distribution tt) (is_spread m p) -> settle X distribution claims extras = Accepted ->
    frequencies p claims /\ summaries m lambda p extras.
  Proof.
    intros HX Hknown. unfold settle. set (found := if needs_distribution _ _ then _ else _).
    assert (H : whenever found (is_spread m p)) by (unfold found; now destruct needs_distribution).
    destruct found as [known|]; [|easy].
    destruct (find _ claims) as [[]|] eqn:F; [easy|]. destruct (find _ extras) as [[]|] eqn:G; [easy|]. split.
    - intros i a b Hin%(find_none _ _ F)%negb_false_iff.
      apply (proves_frequency_ok (frequency_in known)); [apply H | easy].
    - intros q a b Hin%(find_none _ _ G)%negb_false_iff. now apply (proves_summary_ok X known).
  Qed.
End Settling.

Section OnePlan.
  Variables (N : Z) (l : landscape) (w : plan).
  Variables (bits : bigZ) (c : chain).
  Local Notation k := (twist w).
  Local Notation c' := (mirror_chain c).

  (** Where the elimination starts on each side, counted in [c] and in [c']. *)
  Definition right_edge := match right_closure w with Swept => N | _ => window_last w end.
  Definition left_edge := match left_closure w with Swept => N | _ => (N - window_first w)%Z end.

  (** The last pivot is zero at the mean fitness and rises with it, so its sign places x. *)
  Definition last_pivot x (rightward leftward : float) :=
    let? r := fitness_over c k k in
    Some (add bits (add bits (sub bits (point x) r) (point rightward)) (point leftward)).

  Definition pivots_above x : bool :=
    if let? rightward := lower_drain bits c x (right_closure w) k right_edge in
       let? leftward := lower_drain bits c' x (left_closure w) (N - k) left_edge in
       let? gamma := last_pivot x rightward leftward in
       require is_nonneg (lo gamma) in Some tt
    then true else false.

  Definition pivots_below x : bool :=
    match upper_drain bits c x k (window_last w), upper_drain bits c' x (N - k) (N - window_first w) with
    | Some rightward, Some leftward =>
        match last_pivot x rightward leftward with Some gamma => negb (is_pos (hi gamma)) | None => false end
    | _, _ => true
    end.

  (** A mean also lies between the least and the greatest fitness, which settles cases that need 2^-N otherwise. *)
  Definition proves_lower (bound : number) : bool :=
    let x := hi (enclose bits bound) in
    if pivots_below x then true
    else if all_values N l (holds LessEqual bound) then true
    else match fitness_over c 0 N with Some r => at_most x (lo r) | None => false end.

  Definition proves_upper (bound : number) : bool :=
    let x := lo (enclose bits bound) in
    if pivots_above x then true
    else if all_values N l (fun n => holds LessEqual n bound) then true
    else match fitness_over c 0 N with Some r => at_most (hi r) x | None => false end.

  Definition distribution (X : interval) : option spread :=
    let? rightward := profile_at bits c X (right_closure w) k right_edge in
    let? leftward := profile_at bits c' X (left_closure w) (N - k) left_edge in
    let? P := div_positive bits (integer 1) (add bits (add bits (integer 1) (mass_in rightward)) (mass_in leftward)) in
    let (above, below) := (lookup (products bits P (ratios rightward)), lookup (products bits P (ratios leftward))) in
    Some {|
      frequency_in i := if (k <=? i)%Z then above (i - k)%Z else below (k - i)%Z;
      moment_in n :=
        let G i := repeated bits (integer i) n in
        let? A := weighted_above bits c (lo X) (right_closure w) k right_edge G (G N) (ratios rightward) in
        let? B := weighted_above bits c' (lo X) (left_closure w) (N - k) left_edge (reversed N G) (G N)
                    (ratios leftward) in
        Some (mul bits P (add bits (add bits (G k) A) B))
    |}.

  Definition follow (lower upper : number) (claims : list frequency) (extras : list summary) : verdict :=
    unless fits_in N w answer BadWindow;
    unless proves_lower lower answer LowerBoundFails;
    unless proves_upper upper answer UpperBoundFails;
    let X := Interval (lo (enclose bits lower)) (hi (enclose bits upper)) in
    settle N (fittest w) bits c X (fun _ => distribution X) claims extras.

  Context {m : model} {lambda : R} {p : Z -> R} (size_is : size m = N) (fitness_is : fitness m = fitness_of N l).
  Context (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).

  Let Hc' := mirror_chain_ok Hc.
  Let Hm' := mirror_irreducible Hm.
  Let He' := mirror_equilibrium Hm He.

  Section InWindow.
    Hypothesis Hfirst : (0 <= window_first w <= k)%Z.
    Hypothesis Hlast : (k <= window_last w <= N)%Z.

    Let Hright : (k <= right_edge <= N)%Z.
    Proof. unfold right_edge. destruct right_closure; lia. Qed.

    Let Hleft : (N - k <= left_edge <= N)%Z.
    Proof. unfold left_edge. destruct left_closure; lia. Qed.

    Ltac in_range := cbn [mirror size]; rewrite ?size_is; lia.

    Lemma last_pivot_ok (x rightward leftward : float) :
      whenever (last_pivot x rightward leftward) (inside
        (x - lambda + (rightward - drain m p k) + (leftward - drain (mirror m) (reversed (size m) p) (N - k)))).
    Proof.
      apply (whenever_bind (fitness_over_ok Hc k k k ltac:(lia))). intros r Hr. cbn [whenever].
      replace (_ + _) with (x - fitness m k + rightward + leftward); [auto 6 with enclosure|].
      generalize (twist_drains He k ltac:(in_range)). rewrite size_is. lra.
    Qed.

    Lemma pivots_above_ok (x : float) : pivots_above x = true -> lambda <= x.
    Proof.
      intros H. apply Rnot_lt_le. intros Hx. revert H. unfold pivots_above.
      generalize (lower_drain_ok bits c Hc Hm He x (right_closure w) k right_edge
                    ltac:(lra) ltac:(lia) ltac:(in_range)).
      destruct lower_drain as [rightward|]; [|easy].
      generalize (lower_drain_ok bits c' Hc' Hm' He' x (left_closure w) (N - k) left_edge
                    ltac:(lra) ltac:(lia) ltac:(in_range)).
      destruct lower_drain as [leftward|]; [|easy]. cbn [bind whenever].
      generalize (last_pivot_ok x rightward leftward). destruct last_pivot as [gamma|]; [intros [] | easy].
      cbn [bind]. case is_nonneg_spec; [lra | easy].
    Qed.

    Lemma pivots_below_ok (x : float) : pivots_below x = true -> x <= lambda.
    Proof.
      intros H. apply Rnot_lt_le. intros Hx. revert H. unfold pivots_below.
      generalize (upper_drain_ok bits c Hc Hm He x k (window_last w) ltac:(lra) ltac:(lia) ltac:(in_range)).
      destruct upper_drain as [rightward|]; [|easy].
      generalize (upper_drain_ok bits c' Hc' Hm' He' x (N - k) (N - window_first w)
                    ltac:(lra) ltac:(lia) ltac:(in_range)).
      destruct upper_drain as [leftward|]; [|easy].
      generalize (last_pivot_ok x rightward leftward). destruct last_pivot as [gamma|]; [intros [] | easy].
      case is_pos_spec; [easy | lra].
    Qed.

    Lemma mean_fitness_in : whenever (fitness_over c 0 N) (inside lambda).
    Proof.
      generalize (fitness_over_ok Hc 0%Z N). destruct fitness_over as [r|]; [intros Hr | easy].
      split; [apply (mean_fitness_ge Hm He) | apply (mean_fitness_le Hm He)]; rewrite size_is; apply Hr.
    Qed.

    Lemma proves_lower_ok bound : proves_lower bound = true -> value bound <= lambda.
    Proof.
      unfold proves_lower. destruct (enclose_ok bits bound).
      destruct pivots_below eqn:E; [apply pivots_below_ok in E; lra|]. destruct all_values eqn:A.
      - intros _. apply (mean_fitness_ge Hm He). rewrite size_is, fitness_is.
        now intros i (n & -> & ?%holds_ok)%(all_values_ok A).
      - generalize mean_fitness_in. destruct fitness_over; [|easy]. intros [] ?%at_most_le. lra.
    Qed.

    Lemma proves_upper_ok bound : proves_upper bound = true -> lambda <= value bound.
    Proof.
      unfold proves_upper. destruct (enclose_ok bits bound).
      destruct pivots_above eqn:E; [apply pivots_above_ok in E; lra|]. destruct all_values eqn:A.
      - intros _. apply (mean_fitness_le Hm He). rewrite size_is, fitness_is.
        now intros i (n & -> & ?%holds_ok)%(all_values_ok A).
      - generalize mean_fitness_in. destruct fitness_over; [|easy]. intros [] ?%at_most_le. lra.
    Qed.

    Lemma distribution_ok X : lambda ∈ X -> whenever (distribution X) (is_spread m p).
    Proof.
      intros HX. eapply whenever_bind; [apply (profile_at_ok bits c Hc Hm He); (easy || in_range)|].
      intros rightward (_ & mass_right & _ & ? & ?).
      eapply whenever_bind; [apply (profile_at_ok bits c' Hc' Hm' He'); (easy || in_range)|].
      intros leftward (_ & mass_left & _ & ? & ?).
      apply (whenever_bind (div_positive_ok bits (integer_ok 1)
                              (add_ok _ _ _ _ _ (add_ok _ _ _ _ _ (integer_ok 1) mass_right) mass_left))).
      generalize (twist_frequency He k ltac:(in_range)). replace (size m - k)%Z with (N - k)%Z by in_range. intros ->.
      unfold Rdiv. rewrite Rinv_inv, Rmult_1_l. intros P [_ HP].
      split; cbn [frequency_in moment_in]; [intros i; case Z.leb_spec; intros Hi | intros n].
      - apply encloses_lookup, (products_ok bits He); (easy || lia).
      - rewrite <- (reversed_twice (size m) p) in HP |- *.
        replace (k - i)%Z with (size m - i - (N - k))%Z by in_range.
        apply encloses_lookup, (products_ok bits He'); try (easy || in_range). now rewrite <- size_is.
      - set (g i := IZR i ^ Pos.to_nat n). set (G i := repeated bits (integer i) n).
        assert (HG : forall i, g i ∈ G i) by (intros; apply repeated_ok, integer_ok).
        assert (Hg : forall i, (0 <= i <= N)%Z -> 0 <= g i <= g N).
        { intros i [?%IZR_le ?%IZR_le]. split; [apply pow_le | apply pow_incr]; lra. }
        eapply whenever_bind.
        { apply (weighted_above_ok bits c Hc Hm He _ _ _ _ g G (g N)); try (apply HX || apply HG || easy || in_range).
          intros j Hj. apply Hg. now rewrite <- size_is. }
        intros A HA. eapply whenever_bind.
        { apply (weighted_above_ok bits c' Hc' Hm' He' _ _ _ _ (reversed N g) _ (g N));
            try (apply HX || apply HG || easy || in_range).
          - intros j. apply HG.
          - intros j Hj. apply Hg. revert Hj. in_range. }
        intros B HB. change (total m (fun i => g i * p i) ∈ mul bits P (add bits (add bits (G k) A) B)).
        rewrite (total_around g k He) by in_range.
        cbn [mirror size] in HB. rewrite size_is in *. auto with enclosure.
    Qed.
  End InWindow.

  Lemma follow_ok lower upper claims extras :
    follow lower upper claims extras = Accepted ->
    within lower upper lambda /\ frequencies p claims /\ summaries m lambda p extras.
  Proof.
    unfold follow, fits_in. destruct andb eqn:W; [|easy]. rewrite !andb_true_iff, !Z.leb_le in W.
    destruct proves_lower eqn:L; [apply proves_lower_ok in L; [|lia ..] | easy].
    destruct proves_upper eqn:U; [apply proves_upper_ok in U; [|lia ..] | easy].
    intros H. split; [easy|]. revert H. set (X := Interval _ _).
    assert (HX : lambda ∈ X)
      by (destruct (enclose_ok bits lower), (enclose_ok bits upper); split; cbn [X lo hi]; lra).
    apply (settle_ok _ _ _ _ size_is Hc He); [easy|]. apply distribution_ok; (easy || lia).
  Qed.
End OnePlan.

(** The plans are tried in turn, and the verdict is that of the last one tried. *)
Definition in_turn {A} (attempt : A -> verdict) (plans : list A) : verdict :=
  fold_left (fun so_far w => match so_far with Accepted => Accepted | _ => attempt w end) plans BadWindow.

Lemma in_turn_ok {A} (attempt : A -> verdict) plans :
  in_turn attempt plans = Accepted -> exists w, attempt w = Accepted.
Proof.
  unfold in_turn. induction plans as [|w plans IH] using rev_ind; [easy|]. rewrite fold_left_app. cbn [fold_left].
  destruct (fold_left _ plans _); eauto.
Qed.

(** All that a certificate claims. *)
Definition certified (m : model) (lower upper : number) claims extras : Prop :=
  at_equilibrium m (fun lambda p => within lower upper lambda /\ frequencies p claims /\ summaries m lambda p extras).

Lemma without_summaries {m lower upper claims} :
  certified m lower upper claims [] ->
  at_equilibrium m (fun lambda p => within lower upper lambda /\ frequencies p claims).
Proof. intros [exists_one H]. split; [easy|]. now intros lambda p (? & ? & _)%H. Qed.

(** The bracket [low, high] is an enclosure of the mean fitness, within the claimed one, that is narrow enough for the
    frequencies. *)
Definition check N l rates (lower upper : number) claims extras (low high : number) (plans : list plan) : verdict :=
  unless is_irreducible N rates answer BadRates;
  unless holds LessEqual lower low && holds LessEqual high upper answer ClaimNarrowerThanBracket;
  in_turn (fun w =>
    let bits := BigZ.of_Z (precision w) in follow N l w bits (chain_of bits N l rates) low high claims extras) plans.

Theorem check_sound N l rates lower upper claims extras low high plans :
  check N l rates lower upper claims extras low high plans = Accepted ->
  let m := model_of N l rates in
  at_equilibrium m (fun lambda p => within lower upper lambda /\ frequencies p claims /\ summaries m lambda p extras).
Proof.
  unfold check. destruct is_irreducible eqn:Hm; [apply (is_irreducible_ok N l) in Hm | easy].
  destruct andb eqn:B; [apply andb_prop in B as [?%holds_ok ?%holds_ok] | easy].
  intros [w accepted]%in_turn_ok. split; [now apply equilibrium_exists|]. intros lambda p He.
  enough (within low high lambda /\ frequencies p claims /\ summaries (model_of N l rates) lambda p extras) as [[] ?]
    by (split; [split; lra | easy]).
  revert accepted. apply follow_ok; auto using chain_of_ok; now destruct rates.
Qed.

Lemma check_sound_without_summaries N l rates lower upper claims low high plans :
  check N l rates lower upper claims [] low high plans = Accepted ->
  at_equilibrium (model_of N l rates) (fun lambda p => within lower upper lambda /\ frequencies p claims).
Proof. intros H%check_sound. exact (without_summaries H). Qed.
