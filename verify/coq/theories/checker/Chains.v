(** A chain is all that the checker knows about a model: computable bounds on its fitness and rates. *)

From CrowKimura Require Export Landscapes Mirror.

(** Bounds on g over the classes first..last, or None. *)
Notation block_bounds := (Z -> Z -> option interval).
Definition bounds (G : block_bounds) (g : Z -> R) :=
  forall first last i, (first <= i <= last)%Z -> whenever (G first last) (inside (g i)).

Record chain := {
  last_class : Z;
  fitness_over : block_bounds;
  cycle : option (Z * Z);
  forward_at : Z -> interval;
  backward_at : Z -> interval;
  outflow_over : block_bounds;
  exchange_over : block_bounds;
  imbalance_over : block_bounds;
  product_over : block_bounds
}.

Record describes (c : chain) (m : model) : Prop := {
  last_class_ok : last_class c = size m;
  fitness_over_ok : bounds (fitness_over c) (fitness m);
  cycle_ok : whenever (cycle c) (fun '(start, period) => repeats (fitness m) start period);
  forward_at_ok : forall i, forward m i ∈ forward_at c i;
  backward_at_ok : forall i, backward m i ∈ backward_at c i;
  outflow_over_ok : bounds (outflow_over c) (fun i => forward m i + backward m i);
  exchange_over_ok : bounds (exchange_over c) (exchange m);
  imbalance_over_ok : bounds (imbalance_over c) (imbalance m);
  product_over_ok : bounds (product_over c) (fun i => forward m i * backward m (i + 1))
}.
Arguments last_class_ok {c m}. Arguments fitness_over_ok {c m}. Arguments cycle_ok {c m}.
Arguments forward_at_ok {c m}. Arguments backward_at_ok {c m}. Arguments outflow_over_ok {c m}.
Arguments exchange_over_ok {c m}. Arguments imbalance_over_ok {c m}. Arguments product_over_ok {c m}.

Definition unknown : block_bounds := fun _ _ => None.
Definition reflected n (G : block_bounds) : block_bounds := fun first last => G (n - last)%Z (n - first)%Z.

Definition mirror_chain c := let N := last_class c in {|
  last_class := N;
  fitness_over := reflected N (fitness_over c);
  cycle := None;
  forward_at := reversed N (backward_at c);
  backward_at := reversed N (forward_at c);
  outflow_over := reflected N (outflow_over c);
  exchange_over := unknown;
  imbalance_over := unknown;
  product_over := reflected (N - 1) (product_over c)
|}.

Lemma mirror_chain_ok {c m} : describes c m -> describes (mirror_chain c) (mirror m).
Proof.
  intros H. split; cbn; rewrite ?(last_class_ok H); unfold reversed, reflected; try easy; try (intros; apply H);
    intros first last i Hi.
  - apply H. lia.
  - rewrite Rplus_comm. apply H. lia.
  - rewrite Rmult_comm. replace (size m - i)%Z with (size m - (i + 1) + 1)%Z by lia. apply H. lia.
Qed.

Section Building.
  Variables (bits : bigZ) (N : Z) (l : landscape).

  (** f and b enclose mu / N and mu_back / N. The class occurs once in each expression, so blocks get tight bounds. *)
  Definition per_site (f b : interval) :=
    let (mu, slope) := (mul bits f (integer N), sub bits b f) in
    let quarter := over bits (mul bits f b) (integer 4) in
    let top := square bits (integer (N + 1)) in
    let outflow first last := add bits mu (mul bits slope (integers first last)) in {|
      last_class := N;
      fitness_over := landscape_over bits N l;
      cycle := cycle_of l;
      forward_at i := mul bits f (integer (N - i));
      backward_at i := mul bits b (integer i);
      outflow_over first last := Some (outflow first last);
      exchange_over first last := Some (add bits (outflow first last) b);
      imbalance_over _ _ := Some (over bits (opp (add bits f b)) (integer 2));
      product_over first last :=
        Some (mul bits quarter (sub bits top (square bits (integers (2 * first + 1 - N) (2 * last + 1 - N)))))
    |}.

  Lemma per_site_ok mu mu_back f b :
    mu / IZR N ∈ f -> mu_back / IZR N ∈ b -> describes (per_site f b) (crow_kimura N (fitness_of N l) mu mu_back).
  Proof.
    set (x := mu / IZR N). set (y := mu_back / IZR N). intros Hf Hb.
    assert (rewritten : forall v u X, v ∈ X -> u = v -> u ∈ X) by congruence.
    split; cbn [per_site crow_kimura last_class fitness_over cycle forward_at backward_at outflow_over exchange_over
                imbalance_over product_over size fitness forward backward];
      [easy | exact (landscape_over_ok bits N l) | apply cycle_of_ok | intros i .. | | | |];
      try (intros first last i Hi; pose proof (integers_ok _ _ _ Hi); cbn [whenever]).
    - apply (rewritten (x * IZR (N - i))); [auto with enclosure | rewrite minus_IZR; unfold x; lra].
    - apply (rewritten (y * IZR i)); [auto with enclosure | unfold y; lra].
    - apply (rewritten (x * IZR N + (y - x) * IZR i)); [auto with enclosure | unfold x, y; lra].
    - apply (rewritten (x * IZR N + (y - x) * IZR i + y)); [auto 6 with enclosure|].
      unfold exchange, x, y. simpl. rewrite plus_IZR. lra.
    - apply (rewritten (- (x + y) / 2)); [apply over_ok; auto using integer_pos with enclosure zarith|].
      unfold imbalance, exchange, x, y. simpl. rewrite !plus_IZR, minus_IZR. lra.
    - set (d := (2 * i + 1 - N)%Z). apply (rewritten (x * y / 4 * (IZR (N + 1) * IZR (N + 1) - IZR d * IZR d))).
      + apply mul_ok; [apply over_ok; auto using integer_pos with enclosure zarith|].
        apply sub_ok; apply square_ok; [apply integer_ok | apply integers_ok; lia].
      + unfold d, x, y. rewrite minus_IZR, !plus_IZR, mult_IZR. lra.
  Qed.

  Definition per_class (f b : list number) := {|
    last_class := N;
    fitness_over := landscape_over bits N l;
    cycle := None;
    forward_at := table (enclose bits) f;
    backward_at := table (enclose bits) b;
    outflow_over := unknown;
    exchange_over := unknown;
    imbalance_over := unknown;
    product_over := unknown
  |}.

  Definition chain_of (rates : mutation) : chain :=
    match rates with
    | PerSite mu mu_back =>
        let share rate := around bits (exactly Div (exact rate) (rational N)) in per_site (share mu) (share mu_back)
    | PerClass f b => per_class f b
    end.

  Lemma chain_of_ok rates : describes (chain_of rates) (model_of N l rates).
  Proof.
    destruct rates as [mu mu_back | f b].
    - assert (H : forall rate, value rate / IZR N ∈ around bits (exactly Div (exact rate) (rational N))).
      { intros rate. rewrite <- exact_ok, <- rational_ok.
        generalize (around_ok bits (exactly Div (exact rate) (rational N))). now rewrite exactly_ok. }
      apply per_site_ok; apply H.
    - split; try easy; [exact (landscape_over_ok bits N l) | ..]; intros i;
        cbn [chain_of per_class forward_at backward_at]; rewrite table_ok; apply enclose_ok.
  Qed.
End Building.

Definition is_irreducible N (rates : mutation) : bool :=
  (1 <=? N)%Z &&
  match rates with
  | PerSite mu mu_back => holds Less 0 mu && holds Less 0 mu_back
  | PerClass f b =>
      let (f, b) := (table as_is f, table as_is b) in
      holds Equal (b 0%Z) 0 && holds Equal (f N) 0 &&
      every (fun i => holds Less 0 (f i) && holds Less 0 (b (i + 1)%Z)) 0 (N - 1)
  end.

Lemma is_irreducible_ok N l rates : is_irreducible N rates = true -> irreducible (model_of N l rates).
Proof.
  intros [HN%Z.leb_le H]%andb_prop. destruct rates as [mu mu_back | f b].
  - apply andb_prop in H as [Hf%holds_ok Hb%holds_ok]. rewrite value_0 in *. now apply crow_kimura_irreducible.
  - apply andb_prop in H as [[Hb%holds_ok Hf%holds_ok]%andb_prop H]. rewrite table_ok, value_0 in *.
    split; [simpl; lia|]. do 2 (split; [assumption|]). cbn [model_of size]. intros i Hi.
    destruct (andb_prop _ _ (every_ok H i ltac:(lia))) as [Hf'%holds_ok Hb'%holds_ok].
    now rewrite table_ok, value_0 in *.
Qed.
